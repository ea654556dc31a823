"""Schedules that are played one after another, and the ranges of k that their sums fill."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from itertools import product
from math import gcd

from ..checking.certificates import Json
from ..kernel.axioms import efficiency
from ..kernel.constraints import Limit
from ..kernel.errors import Undecided
from ..kernel.fairness import is_fair_schedule
from ..kernel.goal import Goal
from ..kernel.model import grouped
from ..kernel.pareto import Trade
from ..kernel.schedule import Schedule, round_counts
from ..smt.refutation.proofs import spell_schedule
from ..smt.search.context import Search
from ..smt.search.counts.maximin import maximins_in, shortfall
from ..smt.search.decide import decide, refute
from ..smt.search.market.weighted import fair_counts_within
from ..smt.search.optimality.judging import spell_weights
from ..smt.search.optimality.weighing import weights_or_trade
from ..smt.search.rounds.arranging import arranged
from ..smt.work import Work, at_most, finish
from .ranges import Range, certified_range, meets_means, summable

Sum = tuple[int, dict[int, int]]  # a number of rounds, and how often each length is played for it

_EFFORT_PER_K = 100_000
_LONGEST_PERIOD = 10_000


def summable_schedule(search: Search, rounds: int, step: int = 0) -> Schedule | None:
    """One that can start a series, if that is cheap to find. With a step, of any k of the range."""
    weights = Goal(("fpo",) if efficiency(search.goal.on_rounds) else ())
    asked = search.asking(rounds, summable(search.goal, search.instance) | weights, step)
    outcome = finish(at_most(_EFFORT_PER_K, (refute if step else decide)(asked)), search.deadline)
    return outcome.schedule if outcome else None


class Series:
    """Schedules that can be played one after another, under the same weights and multipliers.

    The first and all `parts` are whole cycles of the tables. An *ending* stops within a cycle, so
    nothing can follow it.
    """

    def __init__(self, search: Search, first: Schedule) -> None:
        self.search = search = search.asking(first.rounds)
        self.summable = summable(search.goal, search.instance)
        self.parts: dict[int, Schedule] = {}
        self.endings: dict[int, Schedule] = {}
        self.weights: Json = {}
        self.allowed: Sequence[Sequence[int]] = search.model.allowed
        self.full: list[Limit] = []  # those with a multiplier, which may have no room
        if efficiency(search.goal.on_rounds):
            found = finish(
                weights_or_trade(search.model, first.counts, search.deadline, search.floats),
                search.deadline,
            )
            if isinstance(found, Trade):
                return
            self.weights = spell_weights(search.instance, found.of_agents, found.multipliers)
            self.allowed, self.full = found.highest_bidders(search.model), list(found.multipliers)
        self._offer(first)

    def _offer(self, schedule: Schedule) -> bool:
        search = self.search
        held = ([item for item, copies in enumerate(row) if copies] for row in schedule.counts)
        fits = all(
            set(items) <= set(allowed) for items, allowed in zip(held, self.allowed, strict=True)
        )
        model, goal = search.model, self.summable
        if not fits or any(model.room(one, schedule.counts, schedule.rounds) for one in self.full):
            return False
        fair = is_fair_schedule(goal, model, schedule, search.deadline)
        if not (fair and meets_means(goal, model, schedule)) or self._maximins([schedule]) is None:
            return False
        kept = self.parts if search.tables.are_whole(schedule.rounds) else self.endings
        kept[schedule.rounds] = schedule
        return True

    def _maximins(self, schedules: Iterable[Schedule]) -> Json | None:
        """The proof of MMS per round, which is the only MMS of a range that needs caps."""
        search, rounds = self.search, (one for schedule in schedules for one in schedule.distinct)
        caps: Json = {}
        for name, (table, owners) in product(
            maximins_in(search.goal.per_round), dict.fromkeys(rounds)
        ):
            work = shortfall(
                search.on_table(table), round_counts(owners, search.agents), caps, name
            )
            if finish(work, search.deadline):
                return None
        return {"mms": list(caps.values())} if caps else {}

    def _find(self, rounds: int) -> Work[Schedule | None]:
        search = self.search.asking(rounds, self.summable)
        allowed = [[item for item in items if item < search.items] for items in self.allowed]
        counts = yield from fair_counts_within(search, allowed, self.full)
        outcome = counts and (yield from arranged(search, counts, self.weights or None))
        return outcome.schedule if outcome else None

    def extend(self, candidates: Collection[int], known: Mapping[int, Schedule]) -> None:
        """Add a schedule for each of these k that those so far cannot make, while time lasts."""
        deadline = self.search.hurried(0.8).deadline
        cycles = {0}  # the k that the parts make

        def is_made(rounds: int) -> bool:
            return any(rounds - last in cycles for last in (*self.parts, *self.endings))

        with suppress(Undecided):
            for rounds in range(1, max(candidates, default=0) + 1):
                is_wanted = rounds in candidates and not is_made(rounds)
                if is_wanted and not (rounds in known and self._offer(known[rounds])):
                    found = finish(at_most(_EFFORT_PER_K, self._find(rounds)), deadline)
                    if found:
                        self._offer(found)
                if self.search.tables.are_whole(rounds) and is_made(rounds):
                    cycles.add(rounds)

    def certified(self) -> Iterator[Range]:
        """The longest ranges that the sums fill."""
        lengths = sorted(self.parts)
        if lengths[0] // gcd(*lengths) > _LONGEST_PERIOD:
            lengths = lengths[:1]
        period, least = lengths[0], _least_sums(lengths, sorted(self.endings))
        for step, residues in _progressions(sorted(least), period):
            first = max(least[residue][0] for residue in residues) - period + step
            first = first or step
            endings = {n for residue in residues for n in least[residue][1] if n in self.endings}
            used, sums = lengths + sorted(endings), []
            for rounds in range(first, first + period, step):
                total, times = least[rounds % period]
                sums.append([(rounds - total) // period, *(times.get(n, 0) for n in used[1:])])
            played = [self.parts.get(length) or self.endings[length] for length in used]
            proof = {"schedules": list(map(spell_schedule, played)), **self.weights}
            proof |= (self._maximins(played) or {}) | {"sums": sums}
            yield certified_range(self.search, "exists", first, step, proof)


def _least_sums(lengths: Sequence[int], endings: Sequence[int]) -> dict[int, Sum]:
    """For each residue by the first length, the least sum of the others and at most one ending.

    These are shortest paths over the residues.

    >>> _least_sums([4, 6], [3])
    {0: (0, {6: 0}), 3: (3, {6: 0, 3: 1}), 2: (6, {6: 1}), 1: (9, {6: 1, 3: 1})}
    """
    least: dict[int, Sum] = {}
    queue = [(ending, [0] * len(lengths[1:]), ending) for ending in (0, *endings)]
    while queue:
        total, times, ending = heappop(queue)
        if total % lengths[0] not in least:
            played = dict(zip(lengths[1:], times, strict=True)) | ({ending: 1} if ending else {})
            least[total % lengths[0]] = total, played
            for part, length in enumerate(lengths[1:]):
                more = [t + (p == part) for p, t in enumerate(times)]
                heappush(queue, (total + length, more, ending))
    return least


def _progressions(residues: Sequence[int], period: int) -> Iterator[tuple[int, list[int]]]:
    """Evenly spaced residues, with their steps, until all are covered. Small steps come first.

    >>> list(_progressions([0, 1, 2, 4], 6))
    [(2, [0, 2, 4]), (3, [1, 4])]
    """
    left = set(residues)
    for size in range(len(residues), 0, -1):
        step, rest = divmod(period, size)
        for places in () if rest else grouped(residue % step for residue in residues):
            lot = [residues[place] for place in places]
            if len(lot) == size and not left.isdisjoint(lot):
                left.difference_update(lot)
                yield step, lot
