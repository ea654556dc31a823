"""Taking turns between strategies, by counted effort.

A strategy is a generator that yields the effort of each step, in rough microseconds. Turns never
depend on the clock, so a question gives the same certificate on a fast and on a slow machine.
"""

from collections.abc import Generator, Sequence
from typing import TypeVar

from ..kernel.deadline import Deadline
from ..kernel.errors import Undecided

T = TypeVar("T")
Work = Generator[int, None, T]


def finish(work: Work[T], deadline: Deadline) -> T:
    while True:
        deadline.check()
        try:
            next(work)
        except StopIteration as done:
            result: T = done.value
            return result


def race(strategies: Sequence[Work[T | None]]) -> Work[T]:
    """The first result. A strategy that gives up returns None."""
    spent = dict.fromkeys(range(len(strategies)), 0)
    while spent:
        turn = min(spent, key=spent.__getitem__)
        try:
            effort = next(strategies[turn])
        except StopIteration as done:
            result: T | None = done.value
            if result is not None:
                return result
            del spent[turn]
        else:
            spent[turn] += effort
            yield effort
    raise Undecided("every strategy gave up")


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


def slowed(factor: int, work: Work[T]) -> Work[T]:
    """The same work, with fewer turns."""
    while True:
        try:
            effort = next(work)
        except StopIteration as done:
            result: T = done.value
            return result
        yield factor * effort


def after(effort: int, work: Work[T]) -> Work[T]:
    """The same work, once the others have had a start."""
    yield effort
    return (yield from work)
