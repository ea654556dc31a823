"""Certified answers for repeated fair allocation. The names exported here are the public ones."""

from .answer import Answer
from .certificate import Certificate, check
from .files.objects import InputWarning
from .kernel.errors import InputError, InternalError
from .proofs_check import Verdict
from .solving import solve

__version__ = "0.1.0"

__all__ = [
    "Answer",
    "Certificate",
    "InputError",
    "InputWarning",
    "InternalError",
    "Verdict",
    "check",
    "solve",
]
