"""Goals with per-round axioms: three ways to find a schedule, and one that is complete."""

from itertools import count
from math import gcd

from ..kernel.fairness import is_fair_schedule
from ..kernel.goal import Goal
from ..kernel.pareto import Trade
from ..kernel.repair import repair
from ..kernel.schedule import Counts, Owners, Schedule
from ..kernel.spreading import spread
from .counts import by_tree, decide_counts
from .optimality import Search, judge_optimality, prove_optimality
from .proofs import Outcome, exists, none
from .system import Multipliers, Rounds, Row, System
from .tree import Refuted, Tree
from .work import Work, at_most

_REPAIRED_ROUNDS = 2_000
_LISTED_ROUNDS = 200_000  # a longer list would pass the checker's limits


def accepted(search: Search, goal: Goal, schedule: Schedule) -> Work[Outcome | None]:
    """The schedule with its proof, if it meets the goal."""
    if not is_fair_schedule(goal, search.instance.scaled, schedule):
        return None
    optimality = yield from prove_optimality(search, goal, schedule)
    return None if isinstance(optimality, Trade) else exists(schedule, optimality)


def by_arranging(search: Search, rounds: int, goal: Goal, counts: Counts) -> Work[Outcome | None]:
    """Keep the counts, and rearrange their rounds."""
    common = gcd(*(held for row in counts for held in row))
    for period in (p for p in range(1, 9) if common % p == 0):
        times = common // period
        if rounds // times > _REPAIRED_ROUNDS:
            break
        part = tuple(tuple(held // times for held in row) for row in counts)
        start = spread(search.instance.scaled, part, search.deadline)
        swaps = 100 * start.rounds * len(counts[0])
        repaired = yield from repair(search.instance.scaled, start, goal.per_round, swaps)
        if repaired and (outcome := (yield from accepted(search, goal, repaired.repeated(times)))):
            return outcome
    return None


def by_arranging_optimal(search: Search, rounds: int, goal: Goal) -> Work[Outcome | None]:
    """Ask for PO counts too: they are PO in every round, and leave room against envy."""
    found = yield from decide_counts(search, rounds, (*goal.on_counts, "po"))
    if isinstance(found, Refuted):
        return None
    even = spread(search.instance.scaled, found.counts, search.deadline)
    outcome = yield from accepted(search, goal, even)
    return outcome or (yield from by_arranging(search, rounds, goal, found.counts))


def by_few_rounds(search: Search, rounds: int, goal: Goal) -> Work[Outcome | None]:
    """Let Z3 choose 1, 2, 3, ... distinct rounds, repeated about equally often."""
    from .z3_search import SequenceQuery

    def with_distinct(distinct: int) -> Work[Outcome | bool]:
        repeats = [(rounds + offset) // distinct for offset in range(distinct)]
        query = SequenceQuery(search, rounds, goal, repeats)
        yield 300 * distinct * len(search.instance.agents) ** 2 * len(search.instance.items)
        while schedule := (yield from query.candidate()):
            if outcome := (yield from accepted(search, goal, schedule)):
                return outcome
        return False

    running: list[Work[Outcome | bool]] = []
    for distinct in count(1):
        running += [with_distinct(distinct)] if distinct <= rounds else []
        for attempt in list(running):
            result = yield from at_most(500_000, attempt)
            if isinstance(result, Outcome):
                return result
            if result is False:
                running.remove(attempt)
        if distinct >= rounds and not running:
            break
    return None


def by_listing(search: Search, rounds: Rounds, goal: Goal) -> Work[Outcome | None]:
    """List every admissible round, with a proof that the list is whole; then choose repeats."""
    agents = len(search.instance.agents)
    system = System(search.instance.scaled, Rounds(1))
    system.require(goal.on_rounds, search.deadline)
    optimal = "po" in goal.on_rounds
    listed: dict[Owners, int] = {}

    def judge(point: list[int]) -> Work[bool | Multipliers]:
        counts = system.counts(point)
        if optimal and isinstance((yield from judge_optimality(search, counts)), Trade):
            return False
        owners = tuple(column.index(1) for column in zip(*counts, strict=True))
        if owners not in listed:
            terms = {cell: -1 for cell in range(system.cells) if point[cell]}
            listed[owners] = system.append(Row(("unlike", len(listed)), terms, 1 - len(owners)))
            search.deadline.report(f"{len(listed):,} admissible rounds")
        return len(listed) > _LISTED_ROUNDS or [(listed[owners], 1)]

    if optimal:
        yield search.pool.start(1)
    tree = Tree(system, search.pool.trades if optimal else (), search.deadline, relax=False)
    cover = yield from tree.search(judge)
    if not isinstance(cover, Refuted):
        return None
    found = yield from by_tree(search, rounds, goal.on_counts, list(listed))
    if isinstance(found, Refuted):
        return none(found, list(listed), cover)
    schedule = Schedule.merged(agents, zip(found.repeats, listed, strict=True))
    return (yield from accepted(search, goal, schedule))
