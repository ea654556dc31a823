"""Fair counts by rounding a market equilibrium, which is envy-free and has weights."""

from itertools import chain, count

import numpy as np

from ....kernel.short_weights import bits
from ....kernel.weights import LONG_BITS, are_weights_for, weights_or_cycle
from ...work import Work
from ..context import Found, Search
from ..optimality.judging import spell_weights
from ..pacing import CROWD
from .balancing import Balancer, if_fair
from .ties import exact_weights, find_ties, rounded

_SHIFTS = (0.01, 0.03, 0.1)  # of the incomes
_LIKELY_ATTEMPTS = 3  # later ones count as dearer, which leaves the time to other strategies
_COARSE_CELLS = 400  # up to here a rough market is tried first, which mostly serves
_PATIENCE = 10  # steps without progress in balancing, beyond one for each agent


def by_rounding(search: Search) -> Work[Found | None]:
    """Round the market's division, and remove the envy that this makes. Then shift the incomes."""
    chance, coarse = np.random.default_rng(0), search.cells <= _COARSE_CELLS
    utilities, axioms = search.utilities, search.goal.on_counts
    shifts, fewest, blamed = np.zeros(search.agents), search.agents, [np.arange(search.agents)]
    for attempt in chain([0] * coarse, count()):
        market, coarse = (yield from search.market(coarse)), False
        # Only the incomes around some lasting envy move, so that what works elsewhere stays.
        tried, moved = shifts.copy(), blamed[chance.integers(len(blamed))]
        size = None if len(moved) < search.agents else search.agents
        tried[moved] += chance.normal(0, chance.choice(_SHIFTS) * bool(attempt), size)
        ties, effort = find_ties(market, tried, search.deadline)
        yield effort * (1 + attempt // _LIKELY_ATTEMPTS * (search.agents <= CROWD))
        if ties is None:
            continue
        held = rounded(ties, np.array(search.supply))
        balancer = Balancer(ties.values, ties.highest, held, chance, market.incomes)
        balanced = yield from balancer.run(_PATIENCE + search.agents)
        if not balanced and len(set((pairs := balancer.envious_pairs())[:, 0])) <= fewest:
            shifts, fewest, involved = tried, len(set(pairs[:, 0])), np.unique(pairs)
            blamed = [np.array([agent]) for agent in involved] or blamed
            blamed += [np.flatnonzero(ties.highest[:, held[agent].argmax()]) for agent in involved]
        if (balanced or "ef" not in axioms) and (counts := if_fair(search, held)):
            if not search.goal.efficiency:
                return Found(counts, None)
            weights = exact_weights(utilities, ties)
            if max(map(bits, weights)) <= LONG_BITS and are_weights_for(utilities, weights, counts):
                return Found(counts, spell_weights(search.instance, weights))
            if isinstance(found := weights_or_cycle(utilities, counts, search.model.bans), list):
                return Found(counts, spell_weights(search.instance, found))
    return None
