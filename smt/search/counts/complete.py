"""Deciding the overall axioms, which depend only on the counts."""

from collections.abc import Sequence

from ....kernel.algorithms.two_agent import Knapsack, cut
from ....kernel.memory import require_room_for_numpy
from ....kernel.model import Counts
from ....kernel.pareto import Trade
from ....kernel.schedule import Owners
from ...refutation.counting import by_counting
from ...refutation.proofs import Json
from ...refutation.symmetry import by_largest_items, merge_twins, sort_equal_items, sort_twins
from ...refutation.system import SMALL, Horizon, System
from ...refutation.tree import Refuted, Tree
from ...work import Work
from ..context import Found, Search
from ..optimality.judging import judge_optimality
from ..pacing import GUIDED_COPIES, is_guided, is_met_without_envy
from .maximin import find_maximins, require_axioms

_COUNTED_FROM = 7  # agents; for fewer, the tree is quick and its proofs read better


def at_once(search: Search) -> Work[Found | Refuted | None]:
    """What needs no solver: an exact split, a cut for two agents, or counting the copies."""
    optimal = search.goal.efficiency
    if not optimal and (split := _split_by_entitlement(search)):
        return Found(split, None)
    if (
        search.agents == 2
        and search.has_one_table
        and optimal
        and is_met_without_envy(search)
        and (counts := cut(Knapsack(search.utilities, search.rounds)))
    ):
        verdict = yield from judge_optimality(search, counts, optimal)
        assert not isinstance(verdict, Trade)
        return Found(counts, verdict)
    counted = search.agents >= _COUNTED_FROM and not search.question.step
    if counted and (refuted := by_counting(search.model, search.rounds, search.goal.on_counts)):
        return refuted
    if search.floats:  # the strategies that follow need it
        require_room_for_numpy()
    return None


def _split_by_entitlement(search: Search) -> Counts | None:
    """It meets every axiom of fairness, unless a maximin share may leave chores over."""
    model, entitled = search.model, search.model.standing.entitlements
    if model.leftover or any(copies % sum(entitled) for copies in set(search.supply)):
        return None
    unit = [copies // sum(entitled) for copies in search.supply]
    counts = tuple(tuple(hers * copies for copies in unit) for hers in entitled)
    return counts if model.is_obeyed(counts) else None


def by_tree(
    search: Search,
    listed: Sequence[Sequence[Owners]] | None = None,
    plain: bool = False,
) -> Work[Found | Refuted]:
    """The complete search. With `listed`, every round must be one of those for its table.

    A `plain` tree only propagates and splits, which is quickest where there is little to choose.
    """
    axioms = search.goal.on_counts
    yield search.agents**2 * search.items * 3
    optimal = search.goal.efficiency
    yield from find_maximins(search, () if search.question.step else axioms, search.rounds)
    horizon = Horizon(search.rounds, search.question.step)
    system = System(search.model, horizon, lazy=True, listed=listed)
    require_axioms(search, system, axioms)
    if plain:
        _sort_twins(system)
    else:
        merge_twins(system, search.model.twins)
    if search.goal.version > 1 or not search.instance.model.is_plain:
        sort_equal_items(system)
    system.define_offsets()
    proofs: dict[Counts, Json] = {}

    def judge(point: list[int]) -> Work[bool]:
        verdict = yield from judge_optimality(search, system.counts(point), optimal)
        if not isinstance(verdict, Trade):
            proofs[system.counts(point)] = verdict
        elif helper and verdict.fits(system.counts(point)):
            rule_out_below(tree.bounds, verdict.applied_to(system.counts(point)))
        return not isinstance(verdict, Trade)

    if optimal:
        yield search.pool.start(1 if plain else min(system.most, GUIDED_COPIES), optimal)
    trades = search.pool.trades if optimal else ()
    tree = Tree(system, trades, search.deadline, search.costs, relax=not plain)
    helper = None
    if optimal and system.levels and listed is None and is_guided(search) and search.model.is_plain:
        from .twin_totals import TwinHelper, rule_out_below

        helper = TwinHelper(search, system, tree.bounds)
    point = yield from tree.search(judge if optimal else None, helper.suggest if helper else None)
    if isinstance(point, Refuted):
        return point
    repeats = point[system.cells + 1 :][: sum(map(len, listed or ()))]
    return Found(system.counts(point), proofs.get(system.counts(point)), tuple(repeats))


def _sort_twins(system: System) -> None:
    """By their copies of the two largest items, which a plain tree gives out first."""
    twins = system.model.twins
    if len(twins) < system.agents and not system.horizon.step and system.cells > SMALL:
        sort_twins(system, twins, by_largest_items(system, twins, 2))
