"""`export`: a certificate in another format, after the checker has accepted it."""

import sys
from collections.abc import Callable

from .. import proofs_check
from ..checking import Certificate
from ..files.atomic import FilePath, write_atomically
from ..files.reading import at
from ..kernel.errors import InputError, brief
from ..proofs_check.reading import Unreadable, load
from . import always
from .coq import coq_file, warn_if_misnamed
from .document import Document
from .latex import bibtex, latex
from .page import page
from .rota import rota
from .smtlib import smtlib
from .vipr import vipr

FORMATS: dict[str, Callable[[Document], str]] = {
    "coq": coq_file,
    "smtlib": smtlib,
    "vipr": vipr,
    "latex": latex,
    "bibtex": bibtex,
    "html": page,
    "csv": rota,
}


class InvalidCertificate(InputError):
    pass


def export(certificate: FilePath | Certificate, to: str, out: FilePath | None = None) -> str:
    """The certificate as coq, smtlib, vipr, latex, bibtex, html or csv; also written to `out`."""
    if to not in FORMATS:
        raise InputError(f"{brief(to)} is not a format; choose from {', '.join(FORMATS)}")
    name = "the certificate" if isinstance(certificate, Certificate) else certificate
    try:
        data = certificate.data if isinstance(certificate, Certificate) else load(certificate)
        verdict = proofs_check.check_bytes(data)
        if not verdict:
            kind = InvalidCertificate if verdict.readable else InputError
            raise kind(f"{name}: nothing is exported: {verdict.reason}")
        with at(name):
            text = _spelled(data, to)
    except Unreadable as error:
        raise InputError(f"{name}: {error}") from None
    if out is not None:
        write_atomically(out, text.encode())
        if to == "coq":
            warn_if_misnamed(out)
    return text


def _spelled(data: bytes, to: str) -> str:
    document = Document(data)
    try:
        if document.raw["claim"]["status"] == "always":
            return always.spelled(always.Theorem(data), to)
        return FORMATS[to](document)
    except ValueError as error:
        if "integer string conversion" not in str(error):  # it has no class of its own
            raise
        raise InputError(
            f"as {to}, a number would pass Python's limit of {sys.get_int_max_str_digits():,} "
            "digits; set PYTHONINTMAXSTRDIGITS=0 to lift it"
        ) from None
