"""Deciding the overall axioms, which depend only on the counts."""

from collections.abc import Sequence

from ..kernel.algorithms.two_agent import Knapsack, cut
from ..kernel.pareto import Trade
from ..kernel.schedule import Counts, Owners
from ..kernel.weights import weights_or_cycle
from .optimality import Found, Search, judge_optimality
from .proofs import Json
from .symmetry import merge_twins
from .system import SMALL, Rounds, System
from .tree import Refuted, Tree
from .weighted import fair_counts_within, highest_bidders
from .work import Runner, Work, race

_GUIDED_ROUNDS = 10**9
_PLENTY = 5_040  # rounds per agent, with many divisors


def decide_counts(search: Search, rounds: int, axioms: Sequence[str]) -> Work[Found | Refuted]:
    agents, items = len(search.instance.agents), len(search.instance.items)
    if "po" not in axioms and rounds % agents == 0:
        return Found(((rounds // agents,) * items,) * agents, None)
    if agents == 2 and "po" in axioms and (counts := cut(Knapsack(search.instance.scaled, rounds))):
        verdict = yield from judge_optimality(search, counts)
        assert not isinstance(verdict, Trade)
        return Found(counts, verdict)
    guides = _guides(search, rounds, axioms) if search.floats else []
    return (yield from race([*guides, Runner(by_tree(search, Rounds(rounds), axioms))]))


def _guides(search: Search, rounds: int, axioms: Sequence[str]) -> list[Runner[Found | Refuted]]:
    from . import guided

    optimal = "po" in axioms
    if rounds > _GUIDED_ROUNDS:
        return [Runner(_scaled_up(search, rounds, axioms))] if optimal else []
    agents, items = len(search.instance.agents), len(search.instance.items)
    kinds = len(set(search.instance.scaled))
    twins = optimal and "ef" in axioms and kinds < agents and agents * items > SMALL
    # HiGHS is slow to find equal shares for many twins; the tree has a helper for that.
    delay, handicap = (300_000, 5) if twins and 2 * kinds <= agents else (0, 1)
    start_of_welfare = delay + 40_000 + 5 * agents**2 * items
    guides: list[Runner[Found | Refuted]] = [
        Runner(guided.by_welfare(search, rounds, axioms), start_of_welfare, handicap)
    ]
    if optimal:
        guides.append(Runner(guided.near_equilibrium(search, rounds, axioms), delay, handicap))
    if twins:
        guides.append(Runner(_skipping_hard_cases(search, rounds, axioms), 100_000))
    if kinds < agents:
        guides.append(
            Runner(guided.near_equilibrium(search, rounds, axioms, alike=True), 20_000, 3)
        )
    return guides


def _scaled_up(search: Search, rounds: int, axioms: Sequence[str]) -> Work[Found | None]:
    """For k beyond floats: take weights from a smaller k, and solve exactly under them."""
    from .guided import near_equilibrium

    utilities = search.instance.scaled
    found = yield from near_equilibrium(search, _PLENTY * len(utilities), axioms)
    weights = weights_or_cycle(utilities, found.counts) if found else None
    if not found or not isinstance(weights, list):
        return None
    allowed = highest_bidders(utilities, weights)
    counts = yield from fair_counts_within(search, rounds, axioms, allowed)
    return Found(counts, found.optimality) if counts else None


def _skipping_hard_cases(search: Search, rounds: int, axioms: Sequence[str]) -> Work[Found | None]:
    """Depth-first search can stall on one way to share among twins, with a solution next door."""
    found = yield from by_tree(search, Rounds(rounds), axioms, skipping=True)
    return None if isinstance(found, Refuted) else found


def by_tree(
    search: Search,
    rounds: Rounds,
    axioms: Sequence[str],
    listed: Sequence[Owners] | None = None,
    skipping: bool = False,
) -> Work[Found | Refuted]:
    """The complete search. With `listed`, every round must be one of those."""
    utilities = search.instance.scaled
    yield len(utilities) ** 2 * len(utilities[0]) * 3
    system = System(utilities, rounds)
    system.require(axioms, search.deadline)
    if listed is not None:
        system.require_rounds_from(listed)
    merge_twins(system, utilities)
    system.define_offsets()
    proofs: dict[Counts, Json] = {}

    def judge(point: list[int]) -> Work[bool]:
        verdict = yield from judge_optimality(search, system.counts(point))
        if not isinstance(verdict, Trade):
            proofs[system.counts(point)] = verdict
        elif helper:
            helper.learn(verdict.applied_to(system.counts(point)))
        return not isinstance(verdict, Trade)

    optimal = "po" in axioms
    if optimal:
        yield search.pool.start(min(system.most, _GUIDED_ROUNDS))
    tree = Tree(system, search.pool.trades if optimal else (), search.deadline, search.costs)
    helper = None
    if (
        optimal
        and system.levels
        and search.floats
        and listed is None
        and rounds.first <= _GUIDED_ROUNDS
    ):
        from .twins import TwinHelper

        helper = TwinHelper(search, system, tree.bounds, skipping)
    point = yield from tree.search(judge if optimal else None, helper.suggest if helper else None)
    if isinstance(point, Refuted):
        return point
    repeats = point[system.cells + 1 :][: len(listed or ())]
    return Found(system.counts(point), proofs.get(system.counts(point)), tuple(repeats))
