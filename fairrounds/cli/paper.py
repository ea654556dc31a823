"""`fairrounds paper`."""

from ..reproduction import reproduce
from . import options
from .terminal import progress, say, say_json

_CODES = {"reproduced": options.ANSWERED, "failed": options.FAILED, "unknown": options.UNDECIDED}


def paper(
    out: options.CertificatesOut = None,
    time_limit: options.TimeLimit = 60,
    as_json: options.AsJson = False,
) -> int:
    """Recompute the paper's results. The time limit is per result."""
    with progress(None) as whole:
        reproduction = reproduce(out, time_limit, whole)
    if as_json:
        say_json(reproduction.to_dict())
    for result in () if as_json else reproduction.results:
        say(f"{result['name']}: {result['statement']}: {result['status']}")
        say(*(f"  - {part['scope']} [rests on {part['rests_on']}]" for part in result["shown"]))
        if "reason" in result:
            say(f"  ! {result['reason']}")
    return _CODES[reproduction.status]
