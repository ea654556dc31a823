"""Fair counts with weights, where constraints or entitlements leave no market to round."""

from itertools import count

import numpy as np

from ....kernel.model import Counts
from ....kernel.pareto import Trade
from ...work import Work
from ..context import Found, Search
from ..counts.maximin import find_maximins
from ..counts.program import CountProgram
from ..knowledge.equilibrium import incomes_of
from ..optimality.judging import judge_optimality
from .balancing import Balancer, if_fair
from .rooms import Rooms, rounded_within_limits
from .waste import Prices, find_prices

_NODES, _ANY_SOLUTION = 100, 0.9
_LIKELY_ATTEMPTS = 5  # later ones count as dearer, which leaves the time to other strategies
_ROUGH_FROM = 25  # agents; many ties then make fine prices slow, and rough ones serve


def by_reweighing(search: Search) -> Work[Found | None]:
    """Whole counts that waste nothing, under ever new weights."""
    dues = yield from find_maximins(search, search.goal.on_counts, search.rounds)
    may_balance = not dues and Rooms.fit_in_memory(search)
    if may_balance and search.agents >= _ROUGH_FROM:
        prices = yield from find_prices(search, 0, rough=True)
        counts = prices and (yield from _by_balancing(search, prices))
        if counts and (found := (yield from _with_proof(search, counts))):
            return found
    seen = set()
    for attempt in count():
        prices = yield from find_prices(search, attempt)
        if prices is None:
            continue
        ties = (prices.waste == 0).tobytes(), (prices.tolls == 0).tobytes()
        yield 1_000 * (attempt // _LIKELY_ATTEMPTS)
        if ties in seen:
            continue
        seen.add(ties)
        counts = (yield from _by_balancing(search, prices)) if may_balance else None
        counts = counts or (yield from _by_program(search, prices))
        if counts and (found := (yield from _with_proof(search, counts))):
            return found
    return None


def _with_proof(search: Search, counts: Counts) -> Work[Found | None]:
    if not search.goal.efficiency:
        return Found(counts, None)
    verdict = yield from judge_optimality(search, counts, "fpo")
    return None if isinstance(verdict, Trade) else Found(counts, verdict)


def _by_balancing(search: Search, prices: Prices) -> Work[Counts | None]:
    """Many ties, as on a scale from 1 to 5, give local search its room and make HiGHS slow."""
    held = yield from rounded_within_limits(search, prices)
    if held is None:
        return None
    model, tied, chance = search.model, prices.waste == 0, np.random.default_rng(0)
    allow = Rooms(search, prices.tolls).allow
    balancer = Balancer(prices.bids, tied, held, chance, incomes_of(model), allow)
    yield from balancer.run(patience=max(1, int(tied.sum()) - sum(tied.shape)))
    return if_fair(search, held)


def _by_program(search: Search, prices: Prices) -> Work[Counts | None]:
    allowed = [np.flatnonzero(row == 0).tolist() for row in prices.waste]
    program = CountProgram(search, [0] * search.cells, allowed)
    for room, toll in zip(program.system.rooms.values(), prices.tolls, strict=True):
        program.upper[program.of_cell[room]] *= not toll
    counts, _ = yield from program.fair_counts(_NODES, _ANY_SOLUTION)
    return counts
