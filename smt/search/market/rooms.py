"""Rounding and exchanging copies within the limits. Floats guide this.

A limit with a toll must keep no room at all, or the counts would waste something.
"""

from typing import Any

import numpy as np

from ...work import Work
from ..context import Search
from ..knowledge.reweighing import Divisions
from .waste import Prices

_WHOLE = 1e-6
_MOST_ENTRIES = 5_000_000


def rounded_within_limits(search: Search, prices: Prices) -> Work[Any]:
    """Each count up or down, or None. The limits are nested, so every vertex is whole."""
    program = Divisions(search.model, search.rounds, search.deadline)
    held = np.where(prices.waste == 0, prices.held, 0).ravel()
    program.lower = (np.floor(held + _WHOLE) / program.unit).tolist()
    program.upper = (np.ceil(held - _WHOLE) / program.unit).tolist()
    for row in np.flatnonzero(prices.tolls):
        program.most[row] = program.least[row]
    solved = program.relax()
    yield program.effort
    return None if solved is None else np.rint(program.held(solved[0])).astype(np.int64)


class Rooms:
    """The arrays go by agent, and last by her limits. One more item stands for no item."""

    def __init__(self, search: Search, tolls: Any) -> None:
        model, filled = search.model, [0] * search.agents
        self.use = np.zeros((model.agents, model.items + 1, _most_limits(search)), dtype=np.int8)
        self.empty_handed = np.zeros_like(self.use[:, 0], dtype=np.int64)
        self.has_toll = np.zeros_like(self.empty_handed, dtype=bool)
        for one, toll in zip(model.limits, tolls, strict=True):
            place = one.agent, filled[one.agent]
            self.use[one.agent, list(one.items), place[1]] = one.sign
            self.empty_handed[place] = model.room(one, model.nothing, search.rounds)
            self.has_toll[place] = toll > 0
            filled[one.agent] += 1

    @staticmethod
    def fit_in_memory(search: Search) -> bool:
        return search.cells * _most_limits(search) <= _MOST_ENTRIES

    def allow(self, counts: Any, agent: int, moves: Any) -> Any:
        """For each of the balancer's moves, whether both sides keep to their limits."""
        room = self.empty_handed - np.einsum("io,iol->il", counts, self.use[:, :-1])
        is_fine = np.ones(len(moves), dtype=bool)
        for holders, giving in (np.full(len(moves), agent), 1), (moves[:, 0], -1):
            used = self.use[holders[:, None], moves[:, 1:]]
            after = room[holders] + giving * (used[:, :2].sum(axis=1) - used[:, 2:].sum(axis=1))
            is_fine &= np.where(self.has_toll[holders], after == 0, after >= 0).all(axis=1)
        return is_fine


def _most_limits(search: Search) -> int:
    """Of one agent."""
    return int(np.bincount([one.agent for one in search.model.limits], minlength=1).max())
