"""Taking turns between strategies, by counted effort.

A strategy is a generator that yields the effort of each step, in rough microseconds. Turns never
depend on the clock, so a question gives the same certificate on a fast and on a slow machine.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import Generic, NamedTuple, TypeVar

from ..kernel.deadline import Deadline
from ..kernel.errors import Undecided

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
Work = Generator[int, None, T]


class TooLarge(Undecided):
    """One method would take too much memory. Others may go on."""

    def __init__(self) -> None:
        super().__init__("the complete search would need too much memory at this size")


def finish(work: Work[T], deadline: Deadline) -> T:
    with closing(work):
        while True:
            deadline.check()
            try:
                next(work)
            except StopIteration as done:
                result: T = done.value
                return result


class Runner(NamedTuple, Generic[T_co]):
    work: Work[T_co | None]  # None: it gives up
    delay: int = 0  # the effort that the others may spend first
    handicap: int = 1  # its effort counts this many times


def race(runners: Sequence[Runner[T]]) -> Work[T]:
    """The first result."""
    result = yield from first_of(runners)
    if result is None:
        raise Undecided("every strategy gave up")
    return result


def first_of(runners: Sequence[Runner[T]]) -> Work[T | None]:
    if len(runners) == 1:
        try:
            return (yield from runners[0].work)
        except TooLarge:
            return None
    spent = {turn: runner.delay for turn, runner in enumerate(runners)}
    try:
        while spent:
            turn = min(spent, key=spent.__getitem__)
            try:
                effort = next(runners[turn].work)
            except StopIteration as done:
                result: T | None = done.value
                if result is not None:
                    return result
                del spent[turn]
            except TooLarge:
                del spent[turn]
            else:
                spent[turn] += runners[turn].handicap * effort
                yield effort
        return None
    finally:
        for runner in runners:
            runner.work.close()  # one may have a process to end


def at_most(budget: int, work: Work[T]) -> Work[T | None]:
    while budget > 0:
        try:
            effort = next(work)
        except StopIteration as done:
            result: T = done.value
            return result
        budget -= effort
        yield effort
    return None


def while_wanted(is_wanted: Callable[[], bool], work: Work[T]) -> Work[T | None]:
    """For work that another runner's progress can make needless."""
    with closing(work):
        while is_wanted():
            try:
                effort = next(work)
            except StopIteration as done:
                result: T = done.value
                return result
            yield effort
    return None


def weighed(factor: float, work: Work[T]) -> Work[T]:
    """The same work, with its effort counting so many times."""
    with closing(work):
        while True:
            try:
                effort = next(work)
            except StopIteration as done:
                result: T = done.value
                return result
            yield round(factor * effort)
