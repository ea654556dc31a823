"""How a file is to be read, where the file itself does not say."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..kernel.errors import InputError, brief


class InputWarning(UserWarning):
    """The input was read, but something in it deserves a look."""


@dataclass(frozen=True)
class Reading:
    transpose: bool = False
    costs: bool = False
    missing: Any = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"--decimal is {brief(self.decimal)}; choose point or comma")


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


@contextmanager
def at(place: object) -> Iterator[None]:
    """Name the place of any bad input found inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
