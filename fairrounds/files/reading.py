"""How a file is to be read, where the file itself does not say."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from fractions import Fraction
from functools import cached_property
from operator import attrgetter, is_
from typing import Any, Self

from ..kernel.errors import InputError, brief
from ..kernel.instance import numbered, require_size
from ..kernel.values import exact, positive_integer
from .conditions import ConditionOptions, Conditions

# The calls that take reading options pass on every keyword that they do not know, so a keyword
# that arrives here may be a misspelling of one of theirs.
_CALLERS_KEYWORDS = "overall per_round cumulative maximize algorithm start engine time_limit"

# What the readers put into a gap under `--missing cannot`. It is told from other zeros by `is`.
BANNED = Fraction(0)


class InputWarning(UserWarning):
    """The input was read, but something in it deserves a look."""


class UnknownKeyword(InputError, TypeError):
    """Bad input, and also the TypeError that Python raises for a wrong keyword."""


class ReadingOptions(ConditionOptions, total=False):
    """The fields of `Reading`, as the keywords of every call that takes utilities."""

    transpose: bool
    costs: bool
    missing: Any
    decimal: str | None
    encoding: str | None
    sheet: str | Sequence[str] | None
    names: str | None
    skip: str | Sequence[str] | None
    header: bool | None
    scores: str | Sequence[object] | None
    agents: int | str | Sequence[str] | None
    round_column: str | None
    stream: bool


@dataclass(frozen=True)
class Reading(Conditions):
    transpose: bool = False
    costs: bool = False
    missing: Any = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | Sequence[str] | None = None
    names: str | None = None  # "": no column holds names
    skip: str | Sequence[str] | None = None
    header: bool | None = None
    scores: str | Sequence[object] | None = None
    agents: int | str | Sequence[str] | None = None  # those who share one list of values
    round_column: str | None = None
    stream: bool = False

    def __new__(cls, /, *_: Any, **keywords: Any) -> Self:
        for keyword in keywords:
            if keyword not in cls.__dataclass_fields__:
                in_order = sorted(fields(cls), key=lambda one: bool(one.kw_only))
                raise UnknownKeyword(_about_keyword(keyword, [one.name for one in in_order]))
        return super().__new__(cls)

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"--decimal is {brief(self.decimal)}; choose point or comma")
        if self.names is not None:
            object.__setattr__(self, "names", str(self.names))  # a DataFrame's may be a number
        if self.round_column is not None:
            object.__setattr__(self, "round_column", str(self.round_column))
            for other, given in ("--stream", self.stream), ("--scores", self.scores is not None):
                if given:
                    raise InputError(f"--round-column does not go with {other}; give one of them")
        if len(self.sheets) == 1:
            object.__setattr__(self, "sheet", self.sheets[0])

    @property
    def says_nothing(self) -> bool:
        return all(map(is_, _options(self), _DEFAULTS))  # an array has no plain ==

    @property
    def sheets(self) -> tuple[str, ...]:
        return _one_or_more(self.sheet)

    @cached_property
    def skipped(self) -> tuple[str, ...]:
        return _one_or_more(self.skip)

    @cached_property
    def agent_names(self) -> tuple[str, ...] | None:
        agents: Any = self.agents
        if agents is None:
            return None
        with at("--agents"):
            if isinstance(agents, str):
                is_count = re.fullmatch(r"\s*[-+]?[0-9]+(\.[0-9]*)?\s*", agents)
                agents = exact(agents.strip()) if is_count else agents.split(",")
            if not isinstance(agents, Iterable):
                whole = isinstance(agents, Fraction) and agents.denominator == 1
                count = positive_integer(int(agents) if whole else agents, "the number of agents")
                require_size(count, 1)
                return numbered("agent", count)
            names = tuple(str(name).strip() for name in agents)
            if not names or not all(names):
                raise InputError("a name is missing; give a number, or names like Ann,Bo,Cy")
            return names

    @property
    def bans_gaps(self) -> bool:
        return isinstance(self.missing, str) and self.missing.strip().lower() == "cannot"

    @property
    def gap_value(self) -> Fraction | None:
        if self.missing is None or self.bans_gaps:
            return BANNED if self.bans_gaps else None
        try:
            return exact(self.missing)
        except InputError as error:
            raise InputError(f"--missing: {error}, or give --missing cannot") from None


_options = attrgetter(*(one.name for one in fields(Reading)))
_DEFAULTS = tuple(one.default for one in fields(Reading))


def _about_keyword(keyword: str, options: Sequence[str]) -> str:
    if keyword == "maximize":
        return "this call has no keyword 'maximize'; only solve and the lines of a batch have it"
    known = [*options, *_CALLERS_KEYWORDS.split()]
    near = [] if keyword in known else get_close_matches(keyword.lower(), known, 1, cutoff=0.55)
    mend = f"did you mean {near[0]!r}?" if near else f"its reading options are {', '.join(options)}"
    return f"this call has no keyword {brief(keyword)}; {mend}"


def _one_or_more(names: object) -> tuple[str, ...]:
    if isinstance(names, Iterable) and not isinstance(names, str):
        return tuple(map(str, names))
    return () if names is None else (str(names),)


@dataclass
class Remarks:
    """What the readers have to say of one table among several, which is judged with the others."""

    warnings: list[str] = field(default_factory=list)
    coincidences: list[str] = field(default_factory=list)
    not_skipped: set[str] = field(default_factory=set)


_HELD_BACK: ContextVar[Remarks | None] = ContextVar("remarks", default=None)


@contextmanager
def holding_back() -> Iterator[Remarks]:
    token = _HELD_BACK.set(remarks := Remarks())
    try:
        yield remarks
    finally:
        _HELD_BACK.reset(token)


def warn(message: str, by_chance: bool = False) -> None:
    """With `by_chance`, the sign is one that some of many tables are bound to show."""
    if remarks := _HELD_BACK.get():
        (remarks.coincidences if by_chance else remarks.warnings).append(message)
    else:
        warnings.warn(message, InputWarning, stacklevel=3)


def nothing_to_skip(name: str) -> None:
    if not (remarks := _HELD_BACK.get()):
        raise InputError(f"--skip: no column or line is called {brief(name)}; check the name")
    remarks.not_skipped.add(name)


@contextmanager
def at(place: object) -> Iterator[None]:
    """Name the place of any bad input found inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
