"""Deciding the overall axioms, which depend only on the counts."""

from collections.abc import Sequence

from ..kernel.algorithms.two_agent import Knapsack, cut
from ..kernel.pareto import Trade
from ..kernel.schedule import Counts, Owners
from .optimality import Found, Search, judge_optimality
from .proofs import Json
from .system import Rounds, System
from .tree import Refuted, Tree
from .work import Work, race

_GUIDED_ROUNDS = 10**9


def decide_counts(search: Search, rounds: int, axioms: Sequence[str]) -> Work[Found | Refuted]:
    agents, items = len(search.instance.agents), len(search.instance.items)
    if "po" not in axioms and rounds % agents == 0:
        return Found(((rounds // agents,) * items,) * agents, None)
    if agents == 2 and "po" in axioms and (counts := cut(Knapsack(search.instance.scaled, rounds))):
        verdict = yield from judge_optimality(search, counts)
        assert not isinstance(verdict, Trade)
        return Found(counts, verdict)
    strategies: list[Work[Found | Refuted | None]] = []
    if search.floats and rounds <= _GUIDED_ROUNDS:
        from . import guided

        if "po" in axioms:
            strategies.append(guided.near_equilibrium(search, rounds, axioms))
        strategies.append(guided.by_welfare(search, rounds, axioms))
    strategies.append(by_tree(search, Rounds(rounds), axioms))
    return (yield from race(strategies))


def by_tree(
    search: Search, rounds: Rounds, axioms: Sequence[str], listed: Sequence[Owners] | None = None
) -> Work[Found | Refuted]:
    """The complete search. With `listed`, every round must be one of those."""
    utilities = search.instance.scaled
    yield len(utilities) ** 2 * len(utilities[0]) * 3
    system = System(utilities, rounds)
    system.require(axioms, search.deadline)
    if listed is not None:
        system.require_rounds_from(listed)
    system.merge_twins(utilities)
    proofs: dict[Counts, Json] = {}

    def judge(point: list[int]) -> Work[bool]:
        search.deadline.report(f"{tree.nodes:,} cases, {len(search.pool.trades):,} trades")
        verdict = yield from judge_optimality(search, system.counts(point))
        if not isinstance(verdict, Trade):
            proofs[system.counts(point)] = verdict
        return not isinstance(verdict, Trade)

    optimal = "po" in axioms
    if optimal:
        yield search.pool.start(min(system.most, _GUIDED_ROUNDS))
    tree = Tree(system, search.pool.trades if optimal else (), search.deadline, search.costs)
    point = yield from tree.search(judge if optimal else None)
    if isinstance(point, Refuted):
        return point
    repeats = point[system.cells + 1 :][: len(listed or ())]
    return Found(system.counts(point), proofs.get(system.counts(point)), tuple(repeats))
