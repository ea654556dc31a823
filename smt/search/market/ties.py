"""From a market to whole counts in which only highest bidders hold an item. Floats guide this."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import compress, count
from typing import Any

import numpy as np

from ....kernel.deadline import Deadline
from ....kernel.model import IntegerUtilities
from ...refutation.highs import INFINITY, Program
from ..knowledge.equilibrium import WELFARE_WEIGHT, Market

_REACHES = (0.02, 0.3, INFINITY)  # how far a log bid may be below the highest, and still be tried
_FEW_CELLS = 500  # a second program would cost more than the wider reach
_TIE = 1e-7  # HiGHS's own tolerance
_SMALL_SHARE = 1e-3
_WHOLE = 1e-9


@dataclass(frozen=True)
class Ties:
    """A fractionally PO division. Any division among the same highest bidders is so too."""

    highest: Any  # by agent and item: whether she is a highest bidder
    shares: Any
    values: Any  # weighted by the market
    weights: Any  # on the rows as they were given, in logarithms


def find_ties(market: Market, shifts: Any, deadline: Deadline) -> tuple[Ties | None, int]:
    """The best division for the market's utilities times 1 + shifts, and the effort spent.

    Smoothed bids are only nearly tied. The prices of a linear program make them so exactly.
    """
    gaps, values, smoothed = market.gaps(), market.values(), market.shares()
    values /= np.abs((values * smoothed).sum(axis=0)).mean() or 1
    earned = (values * smoothed * market.amounts).sum(axis=1)
    steps, effort = np.abs(earned) + _SMALL_SHARE, 0
    reaches = _REACHES[1:] if values.size <= _FEW_CELLS else _REACHES
    for reach in reaches if np.isfinite(values).all() else ():
        cells = np.nonzero(gaps <= min(reach + 4 * np.abs(shifts).max(), 1e300))
        program = _program(values * market.amounts, cells, earned + steps * shifts, steps, deadline)
        solved = program.relax()
        effort += program.effort
        if solved is None:
            continue
        weights = np.array(solved[1][len(values[0]) :]) + WELFARE_WEIGHT
        bids = np.where(market.allowed, values * weights[:, None], -np.inf)
        prices = bids.max(axis=0)
        highest = prices - bids <= _TIE * np.abs(prices)
        shares = np.zeros(values.shape)
        shares[cells] = solved[0][:-1]
        if weights.min() > 0 and (shares * ~highest).sum() < _SMALL_SHARE:
            # Where many bids tie, the smoothed shares leave the most room against envy.
            if not shifts.any() and (smoothed * ~highest).sum(axis=0).max() < _SMALL_SHARE:
                shares = smoothed
            shares = shares.clip(min=0) * highest
            logs = np.log(weights) + market.log_weights
            return Ties(highest, shares / shares.sum(axis=0), values, logs), effort
    return None, effort


def _program(values: Any, cells: Any, targets: Any, steps: Any, deadline: Deadline) -> Program:
    """Raise everyone above her target by as many of her steps as can be."""
    program, (agents, items) = Program(deadline), values.shape
    by_item: list[dict[int, float]] = [{} for _ in range(items)]
    by_agent: list[dict[int, float]] = [{} for _ in range(agents)]
    for agent, item, value in zip(*(c.tolist() for c in (*cells, values[cells])), strict=True):
        column = program.column(0, INFINITY, -WELFARE_WEIGHT * value)
        by_item[item][column], by_agent[agent][column] = 1, value
    rise = program.column(-INFINITY, INFINITY, -agents)
    for terms in by_item:
        program.row(terms, 1, 1)
    for terms, target, step in zip(by_agent, targets.tolist(), steps.tolist(), strict=True):
        program.row(terms | {rise: -step}, target)
    return program


def rounded(ties: Ties, supply: Any) -> Any:
    """Whole counts. Large items go first, each spare copy to whoever rounding has cost most."""
    exact, values = ties.shares * supply, ties.values
    counts = np.floor(exact + _WHOLE).astype(np.int64)
    parts = exact - counts
    owed, spare = (values * parts).sum(axis=1), (supply - counts.sum(axis=0)).tolist()
    for item in np.argsort(-np.abs(values * ties.highest).max(axis=0), kind="stable").tolist():
        if spare[item]:
            value, takers = values[:, item], np.flatnonzero(parts[:, item] > 0)
            claims = (owed * np.sign(value) + parts[:, item] * np.abs(value))[takers]
            takers = takers[np.argsort(-claims, kind="stable")[: spare[item]]]
            counts[takers, item] += 1
            owed[takers] -= value[takers]
    return counts


def exact_weights(utilities: IntegerUtilities, ties: Ties) -> Sequence[Fraction]:
    """Weights under which the ties are exact, if they can be. Callers test them."""
    highest = ties.highest.tolist()
    bidders = [list(compress(count(), column)) for column in zip(*highest, strict=True)]
    weights: dict[int, Fraction] = {}
    logs = ties.weights - np.array([math.log(sum(map(abs, row)) or 1) for row in utilities])
    priced: set[int] = set()
    for start in (agent for agent in range(len(utilities)) if agent not in weights):
        power, part = divmod(float(logs[start] - logs[0]) / math.log(2), 1)
        weights[start], waiting = Fraction(2**part) * Fraction(2) ** int(power), [start]
        for agent in waiting:
            for item in set(compress(count(), highest[agent])) - priced:
                priced.add(item)
                price = weights[agent] * utilities[agent][item]
                for other in bidders[item] if price else ():
                    if other not in weights and price * utilities[other][item] > 0:
                        weights[other] = price / utilities[other][item]
                        waiting.append(other)
    return [weights[agent] for agent in range(len(utilities))]
