"""Certified answers for repeated fair allocation. The names exported here are the public ones."""

from . import unlinked  # noqa: F401 (first, as the others need it)
from .auditing import Audit, audit
from .batching import Batch, batch
from .checking import Certificate, check
from .exports import export
from .files.instances import read_utilities
from .files.reading import InputWarning
from .hunting import Hunt, hunt
from .kernel.errors import InputError, InternalError
from .proofs_check import Verdict
from .reproduction import Reproduction, paper
from .solving import solve
from .solving.answer import Answer
from .spectra import Spectrum, spectrum
from .verification import Verification, assert_verified, verify
from .verification.strategies import instances

__version__ = "0.3.0"

__all__ = [
    "Answer",
    "Audit",
    "Batch",
    "Certificate",
    "Hunt",
    "InputError",
    "InputWarning",
    "InternalError",
    "Reproduction",
    "Spectrum",
    "Verdict",
    "Verification",
    "assert_verified",
    "audit",
    "batch",
    "check",
    "export",
    "hunt",
    "instances",
    "paper",
    "read_utilities",
    "solve",
    "spectrum",
    "verify",
]
