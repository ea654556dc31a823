"""Removing envy by exchanges among highest bidders, by local search. Floats guide it.

A pair's envy weighs more each time that no exchange lessens it, which pushes it along the ties.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ....kernel.fairness import is_fair
from ....kernel.model import Counts, copies_in
from ...work import Work
from ..context import Search

_NOISE = 1e-9
_SINGLE_MOVES, _EXCHANGE_CELLS = 60, 3_000  # looked at in one step
_ANY_ENVY = 0.02  # what the least envy costs, as a part of a mean item


def if_fair(search: Search, held: Any) -> Counts | None:
    """The counts that floats led to, if they pass the exact tests. MMS is not among those."""
    model, counts = search.model, tuple(map(tuple, held.tolist()))
    is_whole = held.min() >= 0 and copies_in(counts) == search.supply and model.is_obeyed(counts)
    return counts if is_whole and is_fair(search.goal.on_counts, model, counts) else None


class Balancer:
    def __init__(
        self,
        values: Any,
        allowed: Any,
        counts: Any,
        chance: Any,
        incomes: Any,
        sift: Callable[[Any, int, Any], Any] | None = None,  # which of an agent's moves may be made
    ) -> None:
        self.per_income = np.divide(1, incomes, out=np.zeros(len(incomes)), where=incomes > 0)
        self.allowed, self.counts, self.chance, self.sift = allowed, counts, chance, sift
        self.agents, self.nothing = values.shape  # `nothing` is an item that is worth 0
        self.worths = np.vstack([values.T, np.zeros(self.agents)])
        self.seen = values @ counts.T * self.per_income
        self.stress = np.ones(self.seen.shape)
        self.least = _ANY_ENVY * np.abs(values[allowed]).mean()

    def run(self, patience: int) -> Work[bool]:
        """Whether the counts, which change in place, look envy-free before progress stops."""
        fewest, left = self.seen.size, patience
        while left := left - 1:
            pairs = self.envious_pairs()
            if not len(pairs):
                return True
            if len(pairs) < fewest:
                fewest, left = len(pairs), patience
            yield 350 + self.counts.size // 100 + self.seen.size // 100
            pair = tuple(pairs[self.chance.integers(len(pairs))])
            agent = pair[self.chance.integers(2)]
            moves = self._moves(agent)
            moves = moves[self.sift(self.counts, agent, moves)] if self.sift else moves
            if not len(moves) or self._make_best(agent, moves) > -_NOISE:
                self.stress[pair] += 1
        return False

    def envious_pairs(self) -> Any:
        return np.argwhere(self._envy() > _NOISE)

    def _envy(self) -> Any:
        return self.seen - self.seen.diagonal()[:, None]

    def _moves(self, agent: int) -> Any:
        """Rows of a partner, two items to give and two to take."""
        counts, chance = self.counts, self.chance
        gives, takes = self.allowed & (counts[agent] > 0), self.allowed[agent] & (counts > 0)
        gives[agent] = takes[agent] = False
        given, taken = np.argwhere(gives), np.argwhere(takes)
        singles = np.full((len(given) + len(taken), 5), self.nothing)
        singles[: len(given), [0, 1]], singles[len(given) :, [0, 3]] = given, taken
        if not len(singles):
            return singles
        singles = singles[chance.permutation(len(singles))[:_SINGLE_MOVES]]
        partner = singles[0, 0]
        ours, theirs = (np.append(np.flatnonzero(c[partner]), self.nothing) for c in (gives, takes))
        size = min(
            (len(ours) * len(theirs)) ** 2, max(_SINGLE_MOVES, _EXCHANGE_CELLS // self.agents)
        )
        drawn = [
            pool[chance.integers(len(pool), size=size)] for pool in (ours, ours, theirs, theirs)
        ]
        possible = np.ones(size, dtype=bool)
        for holder, first, second in ((agent, *drawn[:2]), (partner, *drawn[2:])):
            possible &= (first != second) | (np.append(counts[holder], 2)[first] > 1)
        return np.vstack([singles, np.column_stack([np.full(size, partner), *drawn])[possible]])

    def _cost(self, envy: Any) -> Any:
        return np.where(envy > _NOISE, envy + self.least, 0)

    def _make_best(self, agent: int, moves: Any) -> float:
        """Make the best move unless it does harm, and return its effect on the cost."""
        partners, each, stress = moves[:, 0], np.arange(len(moves)), self.stress
        worths, envy = self.worths, self._envy()
        flow = worths[moves[:, 3]] + worths[moves[:, 4]] - worths[moves[:, 1]] - worths[moves[:, 2]]
        into, out_of = flow * self.per_income[agent], flow * self.per_income[partners, None]
        gained, lost = into[:, agent], out_of[each, partners]
        # Only the envy of these two, and towards them, changes.
        of_agent, of_partner = envy[agent] - gained[:, None], envy[partners] + lost[:, None]
        of_agent[each, partners] -= out_of[:, agent]
        of_partner[:, agent] += into[each, partners]
        to_agent, to_partner = envy[:, agent] + into, envy[:, partners].T - out_of
        for own in (of_agent, to_agent, to_partner):
            own[:, agent] = 0
        for own in (of_partner, to_agent, to_partner):
            own[each, partners] = 0
        after = self._cost(of_agent) @ stress[agent] + self._cost(to_agent) @ stress[:, agent]
        after += (self._cost(of_partner) * stress[partners]).sum(axis=1)
        after += (self._cost(to_partner) * stress[:, partners].T).sum(axis=1)
        now = self._cost(envy) * stress
        around = now.sum(axis=0) + now.sum(axis=1)
        change = (
            after - around[agent] - around[partners] + now[agent, partners] + now[partners, agent]
        )
        change[~flow.any(axis=1)] = np.inf
        best = (change + _NOISE * self.chance.random(len(change))).argmin()
        if change[best] <= _NOISE:
            partner = partners[best]
            for item, copies in zip(moves[best, 1:], (-1, -1, 1, 1), strict=True):
                if item != self.nothing:
                    self.counts[[agent, partner], item] += copies, -copies
            self.seen[:, agent] += into[best]
            self.seen[:, partner] -= out_of[best]
        return float(change[best])
