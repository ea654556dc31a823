"""What counts waste at the market's prices. Floats guide this.

A copy wastes what its holder's bid is below the highest. Counts without waste have weights. Counts
with little waste may have none, but are often still PO: whatever dominates them wastes even less.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...work import Work
from ..context import Search
from ..knowledge.reweighing import reweighed
from .ties import find_ties

_SHIFT = 0.02  # of the incomes
_TIE = 1e-5  # in mean bids
_MOST_WASTE = 1e4  # keeps HiGHS's costs in a range that it can handle


@dataclass(frozen=True)
class Prices:
    """By agent and item, in a unit in which the cheaper cells waste up to 1 a copy."""

    bids: Any
    waste: Any
    held: Any  # fractional counts without waste
    tolls: Any = ()  # by limit: what a unit of room under it wastes

    def limit(self, width: float) -> float:
        """The waste a copy that leaves this many cells open, per agent and item."""
        return float(np.sort(self.waste, axis=None)[: int(width * sum(self.waste.shape))][-1])


def find_prices(search: Search, attempt: int, rough: bool = False) -> Work[Prices | None]:
    """The prices for equal incomes; in later attempts, for incomes that differ a little."""
    if not search.model.is_plain:
        found = yield from reweighed(search.model, search.rounds, attempt, search.deadline, rough)
        if found is None:
            return None
        waste, tolls = (np.where(w < _TIE, 0, w) for w in (found.waste, found.tolls))
        return _in_units(found.bids, waste, found.held, tolls)
    market = yield from search.market(rough)
    shifts = np.random.default_rng(attempt).normal(0, _SHIFT * bool(attempt), search.agents)
    ties, effort = find_ties(market, shifts, search.deadline)
    yield effort + 500
    if ties is None:
        return None
    bids = ties.values * np.exp(ties.weights - market.log_weights)[:, None]
    waste = (bids.max(axis=0) - bids) * ~ties.highest
    return _in_units(bids, waste, ties.shares * search.supply, np.zeros(0))


def _in_units(bids: Any, waste: Any, held: Any, tolls: Any) -> Prices:
    cheaper = np.sort(waste[(waste > 0) & np.isfinite(waste)])[: sum(waste.shape)]
    unit = cheaper[-1] if len(cheaper) else 1
    waste, tolls = ((cost / unit).clip(max=_MOST_WASTE) for cost in (waste, tolls))
    return Prices(bids / unit, waste, held, tolls)
