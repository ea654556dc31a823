"""EF, EF1, weak EF1 and PROP (Definitions 1 to 4), on the counts of one round or of many."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from .goal import Goal, fairness_only
from .instance import Utilities, Value
from .schedule import Counts, Schedule, appraisals, round_counts

# How many times one item's value counts against envy: removing it counts once, moving it twice.
RELIEF = {"ef": 0, "ef1": 1, "weak-ef1": 2}


@dataclass(frozen=True)
class Envy:
    agent: int
    other: int
    own: Value
    theirs: Value


@dataclass(frozen=True)
class Shortfall:
    agent: int
    own: Value
    total: Value  # of all shares together; she is owed this over the number of agents


def violation(axiom: str, utilities: Utilities, counts: Counts) -> Envy | Shortfall | None:
    """A witness that the axiom fails, or None.

    >>> violation("ef", [[1], [1]], ((1,), (0,)))
    Envy(agent=1, other=0, own=0, theirs=1)
    """
    for agent, seen in enumerate(appraisals(utilities, counts)):
        own = seen[agent]
        if axiom == "prop":
            if own * len(counts) < sum(seen):
                return Shortfall(agent, own, sum(seen))
            continue
        for other, theirs in enumerate(seen):
            if not excused(axiom, theirs - own, utilities[agent], counts[agent], counts[other]):
                return Envy(agent, other, own, theirs)
    return None


def excused(
    axiom: str, envy: Value, values: Sequence[Value], own: Sequence[int], theirs: Sequence[int]
) -> bool:
    """Whether the axiom allows this much envy between two bundles."""
    verdict = envy <= 0
    for relief in _reliefs(values, own, theirs) if RELIEF[axiom] else ():
        if verdict is True:
            break
        verdict |= envy <= RELIEF[axiom] * relief  # not `or`: a symbolic run then forks only once
    return verdict


def _reliefs(values: Sequence[Value], own: Sequence[int], theirs: Sequence[int]) -> Iterator[Value]:
    for value, mine, yours in zip(values, own, theirs, strict=True):
        if yours:
            yield value
        if mine:
            yield -value


def is_fair(axioms: Iterable[str], utilities: Utilities, counts: Counts) -> bool:
    """Whether all the axioms other than PO hold."""
    return all(violation(axiom, utilities, counts) is None for axiom in fairness_only(axioms))


def is_fair_schedule(goal: Goal, utilities: Utilities, schedule: Schedule) -> bool:
    return is_fair(goal.overall, utilities, schedule.counts) and all(
        is_fair(goal.per_round, utilities, round_counts(owners, schedule.agents))
        for _, owners in (schedule.blocks if goal.per_round else ())
    )
