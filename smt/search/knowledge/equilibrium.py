"""An approximate market equilibrium with incomes by entitlement, as a guide. It ignores limits.

In equilibrium a division is envy-free and fractionally PO. Its weights tell which agents should
be offered which items. Here the bids are smoothed, and the smoothing is lowered step by step.
"""

import math
from typing import Any

import numpy as np

from ....kernel.deadline import Deadline
from ....kernel.model import IntegerUtilities, Model, Supply

_SMOOTHINGS = (0.3, 0.1, 0.03, 0.01, 0.003, 0.001)
COARSE, FINE = 0.01, _SMOOTHINGS[-1]
WELFARE_WEIGHT = 1e-3  # in a program that prices a division; it keeps every weight above 0
_STEPS = 40
_CLOSE_ENOUGH = 0.002  # of a mean income


class Market:
    """Bids in logarithms: agent i bids sign[o] * (log weight[i] + size[i][o]) for item o."""

    def __init__(self, model: Model, supply: Supply) -> None:
        most, utilities = max(supply), model.utilities
        self.incomes, self.allowed = incomes_of(model), allowed_cells(model)
        self.amounts = np.array([copies / most for copies in supply])  # of each item
        self.signs, self.size = _signs_and_sizes(utilities)
        # Of each item, to those who like it best.
        self.sign = np.where(self.allowed, self.signs, -1).max(axis=0)
        self.bidders = (self.signs == self.sign) & self.allowed
        self._barred = np.where(self.bidders, 0.0, -np.inf)
        self._signed_amounts = self.signs * self.amounts
        bid_signs = self.bidders * self.sign
        earning = bid_signs.any(axis=1), (bid_signs > 0).any(axis=1)
        # When goods outweigh chores, an agent who likes nothing has no income.
        self._incomes = [(earned := self.incomes * who, float(earned.sum())) for who in earning]
        self.log_weights = np.zeros(len(utilities))
        self.smoothing = math.inf

    def refine(self, finest: float, deadline: Deadline) -> int:
        """Lower the smoothing to this, if it is not there yet. Returns the effort."""
        steps = 0
        with np.errstate(all="ignore"):
            for smoothing in (s for s in _SMOOTHINGS if finest <= s < self.smoothing):
                steps += self._settle(smoothing, deadline)
                self.smoothing = smoothing
        return steps * (60 + int(self.size.size) // 30)

    def gaps(self) -> Any:
        """How far each bid is below the highest."""
        bids = self.sign * (self.log_weights[:, None] + self.size) + self._barred
        return bids.max(axis=0) - bids

    def values(self) -> Any:
        """Each cell's weighted utility."""
        return self.signs * np.exp(self.log_weights[:, None] + self.size)

    def shares(self) -> Any:
        """The fraction of each item that each agent gets."""
        return _softened(-self.gaps(), self.smoothing)

    def _settle(self, smoothing: float, deadline: Deadline) -> int:
        """Damped Newton steps towards spending by income. Returns their number."""
        for steps in range(1, _STEPS + 1):
            deadline.check()
            logs = self.log_weights[:, None] + self.size
            shares = _softened(self.sign * logs + self._barred, smoothing)
            paid = shares * np.exp(logs) * self._signed_amounts
            spending = paid.sum(axis=1)
            spent = float(spending.sum())
            incomes, total = self._incomes[spent > 0]
            if not total:
                return steps
            shortfall = incomes * (spent / total) - spending
            flow = np.abs(paid)
            flows = flow.sum(axis=1)
            scale = flows.sum() / len(spending)
            if np.abs(shortfall).max() <= max(smoothing, _CLOSE_ENOUGH) * scale / 3:
                return steps
            slope = flow @ shares.T / -smoothing
            slope.flat[:: len(slope) + 1] += flows / smoothing + np.abs(spending) + scale / 10
            try:
                step = np.linalg.solve(slope, shortfall)
            except np.linalg.LinAlgError:
                return steps
            if not math.isfinite(drift := float(step.sum())):
                return steps
            step -= drift / len(step)
            # Clipped agent by agent, or the one furthest off would hold all the others back.
            step *= min(1.0, 8 * smoothing / max(np.abs(step).max(), 1e-300))
            self.log_weights += np.minimum(np.maximum(step, -2 * smoothing), 2 * smoothing)
        return _STEPS


def incomes_of(model: Model) -> Any:
    """The entitlements, of which the largest is 1. Nobody has none."""
    largest = max(entitled := model.standing.entitlements)
    return np.array([max(hers / largest, 1e-9) for hers in entitled] + [0] * model.leftover)


def allowed_cells(model: Model) -> Any:
    allowed = np.ones((model.agents, model.items), dtype=bool)
    for cell in model.bans:
        allowed[cell] = False
    return allowed


def _softened(bids: Any, smoothing: float) -> Any:
    shares = np.exp((bids - np.maximum.reduce(bids)) / smoothing)
    return shares / np.add.reduce(shares)


def _signs_and_sizes(utilities: IntegerUtilities) -> tuple[Any, Any]:
    """Each value's sign, and the logarithm of its part in the agent's total."""
    totals = np.array([[math.log(sum(map(abs, row)) or 1)] for row in utilities])
    try:
        values = np.array(utilities, dtype=float)
        signs, logs = np.sign(values), np.log(np.abs(values).clip(min=1))
    except OverflowError:
        signs = np.array([[(v > 0) - (v < 0) for v in row] for row in utilities], dtype=float)
        logs = np.array([[math.log(abs(v) or 1) for v in row] for row in utilities])
    return signs, np.where(signs != 0, logs - totals, 0.0)
