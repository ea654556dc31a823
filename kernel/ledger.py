"""What the table's axioms need to know of the rounds so far, kept up to date round by round.

A round costs its own items times the agents, however many rounds came before it.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import TypeVar

from .axioms import Axiom, fairness_only
from .deadline import Deadline
from .model import Model
from .schedule import Owners, Passes, Schedule, bundles, first_failing
from .views import Views

T = TypeVar("T")
Row = Sequence[float]  # for each view; whole numbers, or infinity where there is no candidate


class _Lazy(dict[int, T]):
    """By item, made on first use. Unlike `functools.cache`, it costs next to nothing to set up."""

    def __init__(self, make: Callable[[int], T]) -> None:
        self._make = make

    def __missing__(self, item: int) -> T:
        self[item] = made = self._make(item)
        return made


class _Reliefs:
    """For one axiom, the copy of a bundle that counts: the largest candidate, or the smallest."""

    def __init__(self, axiom: Axiom, column: Mapping[int, Sequence[int]]) -> None:
        self.axiom, self._column = axiom, column
        self.pick = min if axiom.rule == "every" else max
        self.none = inf if axiom.rule == "every" else 0
        zeros, none = axiom.zeros, self.none
        self._as_good = _Lazy(
            lambda item: [v if v > 0 or (zeros and not v) else none for v in column[item]]
        )

    def after(self, before: Row, holder: int, items: Sequence[int]) -> Row:
        """Her goods relieve the others, and her chores herself."""
        if self.axiom.rule == "none":
            return before
        row = list(map(self.pick, before, *[self._as_good[item] for item in items]))
        row[holder] = before[holder]
        for item in items:
            if (value := self._column[item][holder]) < 0:
                row[holder] = self.pick(row[holder], -value)
        return row


@dataclass(frozen=True)
class Ledger:
    """
    >>> first = Ledger.empty(Model([[3, 1], [3, 1]]), ["ef1"]).after((0, 1))
    >>> first.is_fair(), first.after((0, 1)).is_fair(), first.after((1, 0)).is_fair()
    (True, False, True)
    """

    views: Views
    column: Mapping[int, Sequence[int]]  # an item's value in each view
    worths: Sequence[Sequence[int]]  # by holder, and then by view
    reliefs: Sequence[tuple[_Reliefs, Sequence[Row]]]  # by axiom, and then in the same way

    @classmethod
    def empty(cls, model: Model, axioms: Iterable[str]) -> "Ledger":
        views = Views(model, axioms)
        column, width = _Lazy(lambda item: [row[item] for row in views.rows]), len(views.rows)
        kinds = [_Reliefs(axiom, column) for axiom in views.axioms]
        reliefs = [(kind, [[kind.none] * width] * model.agents) for kind in kinds]
        return cls(views, column, [[0] * width] * model.agents, reliefs)

    def after(self, owners: Sequence[int], times: int = 1, first: int = 0) -> "Ledger":
        """With a round more, so many times. Its table starts at the item `first`."""
        worths, reliefs = list(self.worths), [(kind, list(rows)) for kind, rows in self.reliefs]
        for holder, items in enumerate(bundles(owners, len(worths), first)):
            if items:
                added = map(sum, zip(*[self.column[item] for item in items], strict=True))
                worths[holder] = [w + times * a for w, a in zip(worths[holder], added, strict=True)]
                for kind, rows in reliefs:
                    rows[holder] = kind.after(rows[holder], holder, items)
        return Ledger(self.views, self.column, worths, reliefs)

    def is_fair(self) -> bool:
        by_view = list(zip(*self.worths, strict=True))
        for kind, rows in self.reliefs:
            for view, agent, _ in self.views.of(kind.axiom):
                seen = (*by_view[view], sum(by_view[view]))  # the last is EVERYTHING
                for one in kind.axiom.comparisons_by(agent, self.views.standing):
                    if (gap := one.theirs * seen[one.other] - one.own * seen[agent]) > 0:
                        good = kind.pick([rows[rival][view] for rival in one.rivals])
                        sizes = (one.per_good, good), (one.per_chore, rows[agent][agent])
                        if gap > kind.pick([times * size for times, size in sizes if size != inf]):
                            return False
        return True

    def through(self, block: Passes, deadline: Deadline) -> "Ledger | int":
        """The ledger after the block, or else the number of the block's first unfair round."""

        def in_pass(number: int) -> Ledger | int:
            ledger = self
            for owners, first in block.each_round() if number > 1 else ():
                ledger = ledger.after(owners, number - 1, first)
            start = (number - 1) * len(block.period) + 1
            for played, (owners, first) in enumerate(block.each_round(), start):
                deadline.check()
                if not (ledger := ledger.after(owners, 1, first)).is_fair():
                    return played
            return ledger

        fine = 0
        for number in block.deciding_passes:
            if isinstance(reached := in_pass(number), int):  # in steady passes a failure lasts
                return in_pass(first_failing(lambda n: isinstance(in_pass(n), int), fine, number))
            fine = number
        return reached


def first_unfair_round(
    axioms: Iterable[str], model: Model, schedule: Schedule, deadline: Deadline
) -> int | None:
    """The first round after which an axiom of the table's shape fails."""
    if not (names := fairness_only(axioms)):
        return None
    ledger, played = Ledger.empty(model, names), 0
    for block in schedule.passes():
        if isinstance(reached := ledger.through(block, deadline), int):
            return played + reached
        ledger, played = reached, played + block.rounds
    return None


def first_unfair_alone(
    axioms: Iterable[str], model: Model, rounds: Iterable[tuple[int, Owners]], deadline: Deadline
) -> tuple[int, Owners] | None:
    """The first of these tables and rounds that, taken alone, breaks an axiom with a gap."""
    if not (names := fairness_only(axioms)):
        return None
    empty = Ledger.empty(model, names)
    for table, owners in rounds:
        deadline.check()
        if not empty.after(owners, 1, model.tables.starts[table]).is_fair():
            return table, owners
    return None
