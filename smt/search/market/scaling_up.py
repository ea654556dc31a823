"""Fair counts with weights for a k beyond floats."""

from ...work import Work
from ..context import Found, Search
from ..optimality.judging import spell_weights
from ..optimality.weighing import Weights, weights_or_trade
from .near_equilibrium import near_equilibrium
from .reweighed import by_reweighing
from .weighted import fair_counts_within

_PLENTY = 5_040  # rounds per agent, with many divisors
_LONGEST_TURN = 1_000  # rounds in which each agent has one for each unit of her entitlement


def scaled_up(search: Search) -> Work[Found | None]:
    """Take weights from a smaller k, and solve exactly under them."""
    model, turns = search.model, min(sum(search.model.standing.entitlements), _LONGEST_TURN)
    smaller = search.asking(_PLENTY * turns * len(search.tables))
    if not (found := (yield from (near_equilibrium if model.is_plain else by_reweighing)(smaller))):
        return None
    weights = yield from weights_or_trade(model, found.counts, search.deadline, floats=True)
    assert isinstance(weights, Weights)
    allowed = weights.highest_bidders(model)
    counts = yield from fair_counts_within(search, allowed, weights.multipliers)
    proof = spell_weights(search.instance, weights.of_agents, weights.multipliers)
    return Found(counts, proof) if counts else None
