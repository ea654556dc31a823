"""Deciding whether given counts are Pareto-optimal, with a proof either way."""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul

from ....kernel.axioms import efficiency
from ....kernel.constraints import Limit
from ....kernel.errors import Undecided
from ....kernel.fairness import is_fair_schedule
from ....kernel.instance import Instance
from ....kernel.model import Counts
from ....kernel.pareto import Trade
from ....kernel.schedule import Owners, Schedule, round_counts
from ....kernel.varying import varied
from ....kernel.weights import LONG_BITS, Cycle, weights_or_cycle, whole_weights
from ...refutation.proofs import Json, Outcome, exists, spell_refutation
from ...refutation.symmetry import merge_twins
from ...refutation.system import SMALL, System, dominating_system
from ...refutation.tree import Refuted, Tree
from ...work import Runner, Work, at_most, race
from ..context import Search
from ..counts.maximin import prove_maximins
from ..knowledge.trades import size, two_agent_trade
from ..pacing import can_be_outlined, is_tiny
from .weighing import Weights, within_limits

_SHRINKING_EFFORT = _PLAIN_EFFORT = 3_000
_GRADES = 20  # the least weight; all are whole numbers
_OUTDONE, _BEFORE_OUTLINE = 4, 200_000  # the plain tree's handicap, which its head start includes


def spell_weights(
    instance: Instance, weights: Sequence[Fraction], multipliers: dict[Limit, int] | None = None
) -> Json:
    """Turn weights on the scaled rows into weights on the utilities as given.

    They are whole if that is short. A common denominator can be as long as all of them together.
    """
    converted = [w * scale for w, scale in zip(weights, instance.scales, strict=False)]
    numbers = [*converted, *map(Fraction, (multipliers or {}).values())]
    try:
        spelled = list(map(str, whole_weights(numbers, LONG_BITS) or numbers))
    except ValueError:  # Python's limit, which is above the checker's
        raise Undecided("a proof was found, but its weights pass the limit on digits") from None
    priced = zip(multipliers or (), spelled[len(converted) :], strict=True)
    extras = {"multipliers": [[*one.name, text] for one, text in priced]} if multipliers else {}
    return {"weights": spelled[: len(converted)], **extras}


def judge_optimality(search: Search, counts: Counts, axiom: str = "po") -> Work[Json | Trade]:
    """A proof of PO or fPO, or an improving trade, which the pool learns."""
    model, is_fractional = search.model, axiom == "fpo"
    found = weights_or_cycle(model.utilities, counts, model.bans)
    yield model.agents * sum(1 for row in counts for held in row if held)
    if not isinstance(found, Cycle):
        return spell_weights(search.instance, found)
    held = [counts[move.giver][move.item] for move in found.moves]
    trade = found.trade(None if is_fractional else held)
    if trade and model.limits and not trade.is_possible(model, counts, is_fractional):
        trade = None
    if not is_fractional and (not trade or len(trade.needs) > 2):
        trade = min(filter(None, [trade, two_agent_trade(model, counts)]), key=size, default=None)
        yield 150 * model.agents**2
    if not trade and model.limits:
        weighed = yield from within_limits(model, counts, search.deadline, search.floats)
        if isinstance(weighed, Weights):
            return spell_weights(search.instance, weighed.of_agents, weighed.multipliers)
        trade = weighed if weighed.is_possible(model, counts, is_fractional) else None
    if not trade:
        outlined = Runner(_by_outline(search, counts), _BEFORE_OUTLINE)
        better = yield from race([Runner(_by_tree(search, counts), handicap=_OUTDONE), outlined])
        if isinstance(better, Refuted):
            return spell_refutation(better, {})
        trade = yield from _shrunk(search, counts, Trade.between(counts, better))
    search.pool.learn(trade)
    return trade


def _by_tree(search: Search, counts: Counts) -> Work[Counts | Refuted]:
    system, point = dominating_system(search.model, counts), None
    if is_tiny(search) and system.cells > SMALL:
        _limit_waste(system)
        plain = Tree(system, (), search.deadline, relax=False)
        point = yield from at_most(_PLAIN_EFFORT, plain.search())
    if point is None:
        merge_twins(system, search.model.twins_at(counts))
        point = yield from Tree(system, (), search.deadline, search.costs).search()
    return point if isinstance(point, Refuted) else system.counts(point)


def _limit_waste(system: System) -> None:
    """Add that better counts waste less, at weights that even out the agents' totals.

    This one row does much of the work of a relaxation.
    """
    totals = [sum(map(abs, values)) for values in system.utilities]
    extra = [_GRADES * max(totals) // total - _GRADES if total else 0 for total in totals]
    weights = [_GRADES + more for more in extra]
    prices = [max(map(mul, weights, column)) for column in zip(*system.utilities, strict=True)]
    factors = {("floor", agent): more for agent, more in enumerate(extra)} | {("gain",): _GRADES}
    factors |= {("item", item): -price for item, price in enumerate(prices)}
    system.append(system.combination([(system.numbers[n], f) for n, f in factors.items() if f]))


def _by_outline(search: Search, counts: Counts) -> Work[Counts | Refuted | None]:
    """For twins, with equal items merged."""
    model = search.model.merged()
    inner = search.on(model) if model.items < search.items else search
    if len(model.twins) == model.agents or not can_be_outlined(inner):
        return None
    from .by_outline import dominating  # it loads HiGHS

    if inner is search:
        return (yield from dominating(search, counts))
    found = yield from dominating(inner, model.merged_counts(counts))
    return found if isinstance(found, Refuted) else model.unmerged(found)


def _shrunk(search: Search, counts: Counts, trade: Trade) -> Work[Trade]:
    """Look for a trade within the copies that this one needs, less those of one cell."""
    for agent, item, _ in trade.needs:
        kept = [list(row) for row in counts]
        for i, o, copies in trade.needs:
            kept[i][o] -= copies
        if kept[agent][item] == counts[agent][item] or len(trade.needs) <= 3:
            continue
        kept[agent][item] = counts[agent][item]
        system = dominating_system(search.model, counts)
        system.lower[: system.cells] = [held for row in kept for held in row]
        tree = Tree(system, (), search.deadline, search.costs)
        yield 30 * system.cells
        point = yield from at_most(_SHRINKING_EFFORT, tree.search())
        if isinstance(point, list):
            trade = Trade.between(counts, system.counts(point))
    return trade


def prove_optimality(
    search: Search, schedule: Schedule, of_counts: Json | None = None
) -> Work[Json | Trade]:
    """The PO part of the proof that a schedule meets a goal, or a trade against it."""
    whole, each = search.goal.efficiency, efficiency(search.goal.on_rounds)
    proof: Json = {}
    if whole:
        proof["po"] = of_counts or (yield from judge_optimality(search, schedule.counts, whole))
        if isinstance(trade := proof["po"], Trade):
            return trade
    of_rounds: dict[tuple[int, Owners], Json] = {}
    for _, table, owners in schedule.placed if each != whole else ():
        if (table, owners) not in of_rounds:
            counts = round_counts(owners, schedule.agents)
            one = yield from judge_optimality(search.on_table(table), counts, each)
            if isinstance(one, Trade):
                return one.shifted(schedule.tables.starts[table])
            of_rounds[table, owners] = one
        proof.setdefault("po_per_round", []).append(of_rounds[table, owners])
    return proof


def accepted(
    search: Search, schedule: Schedule, of_counts: Json | None = None
) -> Work[Outcome | None]:
    """The schedule with its proof, if it meets the goal. Its counts may be known to be optimal."""
    if not is_fair_schedule(search.goal, search.model, schedule, search.deadline):
        return None
    if not (search.model.is_plain or search.goal.ordered):  # plain ones keep their few blocks
        schedule = varied(schedule)
    optimality = yield from prove_optimality(search, schedule, of_counts)
    if isinstance(optimality, Trade):
        return None
    maximins = yield from prove_maximins(search, schedule)
    return None if maximins is None else exists(schedule, optimality | maximins)
