"""`fairrounds batch`."""

import logging
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ..batching import run_batch
from . import options
from .terminal import complain, progress, say, say_json

# The gravest outcome sets the exit code.
_CODES = {
    "fault": options.OUR_FAULT,
    "missed": options.FAILED,
    "error": options.BAD_INPUT,
    "unknown": options.UNDECIDED,
}
_SHOWN = 20


def batch(
    questions: Annotated[str, Argument(metavar="QUESTIONS.jsonl")],
    out: Annotated[str, Option(metavar="DIR", help="For results and certificates.")],
    jobs: Annotated[int | None, Option(metavar="N", help="[default: all cores]")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="A Dask scheduler.")] = None,
    time_limit: options.TimeLimit = 60,
    as_json: options.AsJson = False,
) -> int:
    """Answer many questions, each within the time limit. Run it again to resume."""
    logging.getLogger("distributed.client").disabled = True  # we say it in one line
    with progress(None) as whole:
        result = run_batch(questions, Path(out), jobs, scheduler, time_limit, whole)
    troubled = [r for r in result.results if "reason" in r or r.get("as_expected") is False]
    for entry in troubled[:_SHOWN]:
        reason = entry.get("reason", "which is not the expected answer")
        complain(f"{questions}, line {entry['line']}: {entry['status']}: {reason}")
    summary = result.to_dict()
    if as_json:
        say_json(summary)
    else:
        say(", ".join(f"{name}: {count}" for name, count in summary.items()))
        say(f"Each answer rests on a checked certificate; see {Path(out, 'results.jsonl')}.")
    return next((code for name, code in _CODES.items() if summary[name]), options.ANSWERED)
