"""`fairrounds export`."""

import sys
from typing import Annotated

from typer import Argument, Option

from .. import exports
from . import options
from .terminal import complain


def export(
    certificate: Annotated[str, Argument(metavar="CERTIFICATE")],
    to: Annotated[str, Option(metavar="FORMAT", help=", ".join(exports.FORMATS))],
    out: Annotated[
        str | None, Option("-o", "--out", metavar="OUT", help="[default: standard output]")
    ] = None,
) -> int:
    """Check a certificate, then write it in another format."""
    options.require_other_file(out, certificate)
    try:
        text = exports.export(certificate, to, out)
    except exports.InvalidCertificate as error:
        complain(f"invalid: {error}")
        return options.FAILED
    if out is None:
        sys.stdout.buffer.write(text.encode())
    return options.ANSWERED
