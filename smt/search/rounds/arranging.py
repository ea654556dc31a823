"""From counts to rounds."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import gcd

from ....kernel.algorithms.two_round_ef1 import make_ef1
from ....kernel.algorithms.weak_ef1 import make_weak_ef1
from ....kernel.axioms import AXIOMS, EFFICIENCY, implied, in_order
from ....kernel.excess import Measure
from ....kernel.fairness import is_fair
from ....kernel.goal import Goal
from ....kernel.ledger import Ledger
from ....kernel.model import Counts
from ....kernel.repair import repair
from ....kernel.schedule import Schedule
from ....kernel.spreading import even_rounds, spread_in_cycles
from ....kernel.stretching import stretched
from ...refutation.proofs import Json, Outcome, none
from ...refutation.tree import Refuted
from ...work import Work, weighed
from ..context import Found, Search
from ..counts.maximin import find_maximins
from ..optimality.judging import accepted
from ..pacing import slower_than_stages
from .prefixes import played

CountSearch = Callable[[Search], Work[Found | Refuted]]

_REPAIRED_ROUNDS = 2_000
_LONGEST_PERIOD = 8  # as a multiple of the shortest
_WHOLE_ATTEMPTS = 3  # at ordering all k rounds, where no period serves
_SWAPS_PER_COPY = 100


def from_counts(decide_counts: CountSearch, search: Search) -> Work[Outcome | None]:
    found = yield from decide_counts(search)
    if isinstance(found, Refuted):
        return none(found)
    return (yield from arranged(search, found.counts, found.optimality))


def from_stronger(decide_counts: CountSearch, extra: Goal, search: Search) -> Work[Outcome | None]:
    """Ask more of the counts. fPO holds in every round and leaves room; PROP saves finding MMS."""
    found = yield from decide_counts(search.asking(goal=search.goal | extra))
    if isinstance(found, Refuted):
        return None
    return (yield from arranged(search, found.counts, found.optimality))


def from_one_round(decide_counts: CountSearch, search: Search) -> Work[Outcome | None]:
    """EF and PROP add up, and weights serve any number of copies."""
    goal = search.goal
    linear = [AXIOMS[name].linear for name in goal.on_counts if name not in EFFICIENCY]
    asked = [*linear, *goal.per_round, *["fpo"] * bool(goal.efficiency)]
    found = yield from decide_counts(search.asking(1, Goal(in_order(asked))))
    if isinstance(found, Refuted):
        return None
    owners = [column.index(1) for column in zip(*found.counts, strict=True)]
    return (yield from accepted(search, Schedule.merged(search.agents, [(search.rounds, owners)])))


def arranged(search: Search, counts: Counts, optimality: Json | None) -> Work[Outcome | None]:
    """Rounds that meet the goal, for counts that do."""
    even = spread_in_cycles(search.model, counts, search.deadline)
    paired = for_two_agents(search, even)
    if paired and (outcome := (yield from accepted(search, paired[0], optimality))):
        return replace(outcome, also_per_round=(paired[1],))
    if outcome := (yield from accepted(search, even, optimality)):
        return outcome
    if search.has_one_table:
        return (yield from _by_parts(search, counts, lambda s: accepted(search, s, optimality)))
    if search.goal.ordered:  # the tables cannot be ordered apart
        return None
    by_table = even.by_table()
    for table, rounds in enumerate(by_table):
        alone = search.on_table(table).asking(rounds.rounds, Goal((), search.goal.per_round))
        judge = partial(accepted, alone)
        outcome = (yield from judge(rounds)) or (yield from _by_parts(alone, rounds.counts, judge))
        if not (outcome and outcome.schedule):
            return None
        by_table[table] = outcome.schedule
    schedule = Schedule.interleaved(by_table, search.model.sizes)
    return (yield from accepted(search, schedule, optimality))


def _by_parts(
    search: Search, counts: Counts, judge: Callable[[Schedule], Work[Outcome | None]]
) -> Work[Outcome | None]:
    """Rearrange ever larger parts of the counts of one table, and repeat them."""
    common = gcd(*(held for row in counts for held in row))
    periods = [p for p in range(1, _LONGEST_PERIOD + 1) if common % p == 0]
    for attempt, period in enumerate(
        [*periods, *[common] * _WHOLE_ATTEMPTS * bool(search.goal.ordered)]
    ):
        times = common // period
        if search.rounds // times > _REPAIRED_ROUNDS:
            break
        part = tuple(tuple(held // times for held in row) for row in counts)
        schedule = yield from _rearranged(search, part, times, attempt)
        if schedule and (outcome := (yield from judge(schedule))):
            return outcome
    return None


def _rearranged(search: Search, part: Counts, times: int, seed: int) -> Work[Schedule | None]:
    """Rounds for a part of the counts, by local search, played so many times."""
    goal = search.goal
    if goal.ordered:
        playing = played(search, search.model.rounds_in(part), part, seed)
        period = yield from weighed(slower_than_stages(search), playing)
        ledger = Ledger.empty(search.model, goal.ordered)
        # Its effort is not counted, so that no schedule with a period overtakes these plain blocks.
        runs = period and (yield from weighed(0, stretched(ledger, period.listed, times)))
        return Schedule.in_order(search.agents, runs) if runs else None
    floors = yield from find_maximins(search, goal.per_round, 1)
    start = even_rounds(search.model, part, search.deadline)
    copies = start.rounds * search.items
    swaps = copies * min(_SWAPS_PER_COPY, 2 * copies)  # a few copies have few arrangements
    repaired = yield from repair(Measure(search.model, goal.per_round, floors), start, swaps)
    return repaired and repaired.repeated(times)


def for_two_agents(search: Search, schedule: Schedule) -> tuple[Schedule, str] | None:
    """An EF+PO schedule of two agents with the rounds of Theorem 13 or 15, and their axiom."""
    goal, utilities = search.goal, search.utilities
    if schedule.agents != 2 or not goal.efficiency or goal.ordered or schedule.sizes:
        return None
    if not search.model.is_plain:
        return None
    axiom, transform = ("ef1", make_ef1) if schedule.rounds == 2 else ("weak-ef1", make_weak_ef1)
    if implied(goal.per_round, by=(axiom, goal.efficiency)) and is_fair(
        ["ef"], search.model, schedule.counts
    ):
        return transform(utilities, schedule, search.deadline), axiom
    return None
