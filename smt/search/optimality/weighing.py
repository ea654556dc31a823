"""Fractional PO within limits: weights with multipliers, or a trade that is possible in part.

Weights are the only unknowns. Each cycle of moves that gains under a guess is a cut against it. If
the cuts leave no weights, they add up to a trade that harms nobody.
"""

from dataclasses import dataclass, field
from fractions import Fraction

from ....kernel.constraints import Limit
from ....kernel.deadline import Deadline
from ....kernel.instance import coprime_integers
from ....kernel.model import Counts, Model
from ....kernel.multipliers import Residual
from ....kernel.pareto import Trade
from ....kernel.weights import Cycle, weights_or_cycle
from ...refutation.simplex import ExactSimplex
from ...refutation.system import UNBOUNDED, Row
from ...work import Work

_GUIDED_FROM = 9  # agents; for fewer, weights from scratch are quick to find, and shorter


@dataclass(frozen=True)
class Weights:
    """On the scaled rows. Under them and the multipliers, every copy goes to a highest bidder."""

    of_agents: list[Fraction]
    multipliers: dict[Limit, int] = field(default_factory=dict)

    def highest_bidders(self, model: Model) -> list[list[int]]:
        """For each agent, the items for which nobody who may have them bids more."""
        bids = [
            [w * v for v in row] for w, row in zip(self.of_agents, model.utilities, strict=True)
        ]
        for one, multiplier in self.multipliers.items():
            for item in one.items:
                bids[one.agent][item] -= one.sign * multiplier
        prices = [
            max(bid for agent, bid in enumerate(column) if (agent, item) not in model.bans)
            for item, column in enumerate(zip(*bids, strict=True))
        ]
        pairs = zip(bids, model.allowed, strict=True)
        return [[item for item in items if row[item] == prices[item]] for row, items in pairs]


def weights_or_trade(
    model: Model, counts: Counts, deadline: Deadline, floats: bool = False
) -> Work[Weights | Trade]:
    found = weights_or_cycle(model.utilities, counts, model.bans)
    yield model.agents * sum(1 for row in counts for held in row if held)
    if not isinstance(found, Cycle):
        return Weights(found)
    trade = found.trade(None)
    assert trade
    if trade.is_possible(model, counts, fractional=True):
        return trade
    return (yield from within_limits(model, counts, deadline, floats))


def within_limits(
    model: Model, counts: Counts, deadline: Deadline, floats: bool
) -> Work[Weights | Trade]:
    """The weights rise from a guess. Only their proportions matter, so any guess will do."""
    residual, cuts, grades = Residual(model, counts), list[Trade](), None
    if floats and model.agents >= _GUIDED_FROM:
        from ..knowledge.reweighing import likely_weights  # it loads HiGHS

        grades = yield from likely_weights(model, counts, deadline)
    totals = [sum(map(abs, values)) or 1 for values in model.utilities]
    pairs = zip(grades or [1] * model.agents, totals, strict=True)
    guess = (grade * max(totals) // total for grade, total in pairs)
    bound = [side for least in guess for side in (UNBOUNDED, -least)]
    simplex, charged = ExactSimplex(model.agents, deadline), 0
    while True:
        point, factors = simplex.solve(bound)
        yield simplex.effort - charged + 3 * len(residual.arcs)
        charged = simplex.effort
        if not point:
            changes = ((i, o, times * c) for cut, times in factors for i, o, c in cuts[cut].changes)
            return Trade.of(changes)
        weights = coprime_integers(point)
        found = residual.multipliers_or_trades(weights)
        if isinstance(found, dict):
            return Weights(list(map(Fraction, weights)), found)
        for trade in found:
            if trade.improves(model.utilities):
                return trade
            losses = {i: -int(gain) for i, gain in enumerate(trade.gains(model.utilities)) if gain}
            simplex.add(len(cuts), Row((), losses, 0))
            cuts.append(trade)
