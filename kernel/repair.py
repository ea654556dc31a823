"""Rearranging fixed counts until every round is fair, by local search."""

import random
from collections.abc import Generator, Sequence

from .fairness import RELIEF
from .goal import fairness_only
from .instance import IntegerUtilities
from .schedule import Schedule


def repair(
    utilities: IntegerUtilities, schedule: Schedule, axioms: Sequence[str], swaps: int
) -> Generator[int, None, Schedule | None]:
    """Swap single items between two rounds. Yields its effort, and may give up with None."""
    fair = fairness_only(axioms)
    generator = random.Random(0)
    rounds = [list(owners) for repeat, owners in schedule.blocks for _ in range(repeat)]
    excess = [_excess(utilities, owners, fair) for owners in rounds]
    items = range(len(utilities[0]))
    for _ in range(swaps):
        unfair = [number for number, amount in enumerate(excess) if amount]
        if not unfair:
            return Schedule.merged(schedule.agents, ((1, owners) for owners in rounds))
        yield len(utilities) * (len(utilities) + len(items))
        a, b = generator.choice(unfair), generator.randrange(len(rounds))
        differing = [item for item in items if rounds[a][item] != rounds[b][item]]
        first, second = list(rounds[a]), list(rounds[b])
        for item in generator.sample(differing, min(len(differing), generator.randint(1, 2))):
            first[item], second[item] = second[item], first[item]
        after = _excess(utilities, first, fair), _excess(utilities, second, fair)
        if sum(after) <= excess[a] + excess[b] or generator.randrange(200) == 0:
            rounds[a], rounds[b] = first, second
            excess[a], excess[b] = after
    return None


def _excess(utilities: IntegerUtilities, owners: Sequence[int], axioms: Sequence[str]) -> int:
    """How far a round is from fair, in thousandths of the agents' totals. 0 only if it is fair."""
    agents = len(utilities)
    times = min((RELIEF[axiom] for axiom in axioms if axiom in RELIEF), default=None)
    total = 0
    for agent, values in enumerate(utilities):
        seen, best_good, worst_chore = [0] * agents, [0] * agents, 0
        for owner, value in zip(owners, values, strict=True):
            seen[owner] += value
            if value > best_good[owner]:
                best_good[owner] = value
            elif owner == agent and -value > worst_chore:
                worst_chore = -value
        gap = max(0, sum(seen) - agents * seen[agent]) if "prop" in axioms else 0
        if times is not None:
            for theirs, good in zip(seen, best_good, strict=True):
                gap += max(0, theirs - seen[agent] - times * max(good, worst_chore))
        if gap:
            total += 1 + 1000 * gap // sum(map(abs, values))
    return total
