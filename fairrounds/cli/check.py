"""`fairrounds check`."""

from typing import Annotated

from typer import Argument

from ..proofs_check.__main__ import run
from . import options


def check(
    certificates: Annotated[list[str], Argument(metavar="CERTIFICATE...")],
    as_json: options.AsJson = False,
) -> int:
    """Check certificates, with no solver."""
    return run(certificates, as_json)
