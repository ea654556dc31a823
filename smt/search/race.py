"""Letting a table of strategies take turns, on one core or on two."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Generic, TypeVar

from ..work import Runner, Work, at_most, first_of, race
from .context import Search
from .second_core import apart

T_co = TypeVar("T_co", covariant=True)
T = TypeVar("T")

_BEFORE_SECOND_CORE = 600_000


@dataclass(frozen=True)
class Strategy(Generic[T_co]):
    name: str
    wins: str  # when it is the one that answers; `benchmarks/strategies.py` has such a question
    run: Callable[[Search], Work[T_co | None]]  # None: it gives up
    applies: Callable[[Search], object] = lambda search: True
    delay: Callable[[Search], int] | int = 0  # the effort that the others may spend first
    handicap: Callable[[Search], int] | int = 1  # its effort counts this many times
    moves: bool = False  # to the second core, if the question is hard
    alone: Callable[[Search], int] | int = 0  # its effort before the others are even set up


def on_first_turn(module: str, function: str) -> Callable[[Search], Work[Any]]:
    """For a strategy that loads numpy and HiGHS, which most questions never need."""

    def run(search: Search) -> Work[Any]:
        return (yield from getattr(import_module(module, __package__), function)(search))

    return run


def runners(
    table: Iterable[Strategy[T]], search: Search, first_try: int | None = None
) -> list[Runner[T]]:
    """With `first_try`, the strategies that move give up after that effort."""
    table, chosen = list(table), []
    for opener in table:
        if opener.alone and opener.applies(search) and _tuned(opener.alone, search):
            others = [strategy for strategy in table if strategy is not opener]
            return [Runner(_opened_by(opener, others, search, first_try))]
    for strategy in table:
        if strategy.applies(search):
            work = strategy.run(search)
            if first_try is not None and strategy.moves:
                work = at_most(first_try, work)
            delay, handicap = _tuned(strategy.delay, search), _tuned(strategy.handicap, search)
            chosen.append(Runner(work, delay, handicap))
    return chosen


def _opened_by(
    opener: Strategy[T], others: Sequence[Strategy[T]], search: Search, first_try: int | None
) -> Work[T | None]:
    work = opener.run(search)
    result = yield from first_of([Runner(at_most(_tuned(opener.alone, search), work))])
    rest = Runner(work, handicap=_tuned(opener.handicap, search))
    return result or (yield from first_of([rest, *runners(others, search, first_try)]))


def _tuned(number: Callable[[Search], int] | int, search: Search) -> int:
    return number(search) if callable(number) else number


def first_result(table: Sequence[Strategy[T]], search: Search) -> Work[T]:
    return race(runners(table, search))


def on_two_cores(
    table: Sequence[Strategy[T]], moving: Callable[[Search], Work[T | None]], search: Search
) -> Work[T | None]:
    """`moving` races the strategies that move, and must be importable.

    Those have a first try here, as a process takes a while to start.
    """
    here = Runner(first_of(runners(table, search, _BEFORE_SECOND_CORE)))
    return first_of([here, Runner(apart(moving, search), _BEFORE_SECOND_CORE)])
