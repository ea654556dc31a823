"""Weights under which an envy-free division has the most welfare, as a guide.

A market knows nothing of limits, and under bans it may leave envy. Here a linear program
finds the envy-free division of most weighted welfare, and each agent's weight rises by the prices
of her rows against envy. Once those cost nothing, the division is envy-free and fractionally PO.
With many agents the weights circle round that point, and a last program finds them exactly.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ....kernel.deadline import Deadline
from ....kernel.model import Counts, Model
from ...refutation.highs import INFINITY, Program, Resolved
from ...work import Work
from .equilibrium import WELFARE_WEIGHT, allowed_cells, incomes_of

_STEPS, _ROUGH_STEPS = 25, 12  # the former grow by one for each agent
_SETTLED = 1e-7  # the price of an agent's envy, over her weight
_ENVY_COST = 30  # there may be no envy-free division at all
_EAGER_AGENTS = 12  # with more, a row against envy enters when it is broken
_SPREAD = 0.3  # of the logarithms of the first weights, in later attempts
_GRADES = 10**10  # the least likely weight; coarser ones send the exact search far astray


@dataclass(frozen=True)
class Division:
    """By agent and item. All is in one unit, in which a mean weight is 1."""

    bids: Any  # weight times value
    waste: Any  # how far a bid, less its tolls, is below the highest; infinite under a ban
    held: Any  # fractional counts
    tolls: Any  # by limit: what a unit of room under it wastes


def normalised(model: Model) -> Any:
    """Each row in floats, with a mean size of 1."""
    totals = [sum(map(abs, row)) or 1 for row in model.utilities]
    pairs = zip(model.utilities, totals, strict=True)
    return np.array([[value * model.items / total for value in row] for row, total in pairs])


class Divisions(Program):
    """The fractional counts within the constraints, in units of the largest supply."""

    def __init__(self, model: Model, rounds: int, deadline: Deadline) -> None:
        super().__init__(deadline)
        self.model, self.unit = model, float(max(model.supply(rounds)))
        self.allowed = allowed_cells(model)
        self.cells = np.arange(self.allowed.size).reshape(self.allowed.shape)
        for is_allowed in self.allowed.flat:
            self.column(0, INFINITY if is_allowed else 0)
        for one in model.limits:
            terms = dict.fromkeys(self.cells[one.agent, list(one.items)].tolist(), -one.sign)
            self.row(terms, -one.sign * one.bound * model.plays(one.table, rounds) / self.unit)
        for column, copies in zip(self.cells.T.tolist(), model.supply(rounds), strict=True):
            self.row(dict.fromkeys(column, 1), copies / self.unit, copies / self.unit)
        self.fixed_rows = len(self.least)

    def priced(self, bids: Any, point: Any, prices: Any) -> Division:
        tolls = np.array(prices[: len(self.model.limits)]).clip(min=0)
        net = np.where(self.allowed, bids, -np.inf)
        for one, toll in zip(self.model.limits, tolls.tolist(), strict=True):
            net[one.agent, list(one.items)] -= one.sign * toll
        return Division(bids, net.max(axis=0) - net, self.held(point), tolls)

    def held(self, point: Any) -> Any:
        return np.array(point[: self.cells.size]).reshape(self.cells.shape).clip(min=0) * self.unit


def reweighed(
    model: Model, rounds: int, seed: int, deadline: Deadline, rough: bool = False
) -> Work[Division | None]:
    """Other seeds start from other weights, and may end at other divisions."""
    values, people, chance = normalised(model), model.people, np.random.default_rng(seed)
    program, entitled = Divisions(model, rounds, deadline), incomes_of(model)[:people]
    envy = [program.column(0, INFINITY, _ENVY_COST) for _ in range(people)]
    solver, pairs = Resolved(program), list[tuple[int, int]]()

    def forbid_envy(new: list[tuple[int, int]]) -> None:
        rows = Program(deadline)
        for i, j in new:
            sides = values[i], -values[i] * entitled[i] / entitled[j]
            terms = zip(program.cells[[i, j]].flat, np.concatenate(sides).tolist(), strict=True)
            rows.row({int(cell): value for cell, value in terms if value} | {envy[i]: 1}, 0)
        solver.add(rows)
        pairs.extend(new)

    agents = range(people if people <= _EAGER_AGENTS else 0)
    forbid_envy([(i, j) for i in agents for j in agents if i != j])
    weights, pace = np.ones(model.agents), chance.uniform(1, 2) if seed else 1.5
    weights[:people] = np.exp(chance.normal(0, _SPREAD * bool(seed), people))
    for _ in range(_ROUGH_STEPS if rough else _STEPS + people):
        bids = weights[:, None] * values
        solved = solver.solve(-bids.ravel())
        yield solver.effort
        if solved is None:
            return None
        held = program.held(solved[0])
        seen = values[:people] @ held[:people].T / entitled
        broken = (seen - seen.diagonal()[:, None]) * entitled[:, None] / program.unit
        broken[tuple(np.array(pairs, dtype=int).reshape(-1, 2).T)] = 0
        worst = enumerate(broken.argmax(axis=1).tolist())
        forbid_envy(new := [(i, j) for i, j in worst if broken[i, j] > _SETTLED])
        prices = np.zeros(model.agents)
        for (agent, _), price in zip(pairs, solved[1][program.fixed_rows :], strict=False):
            prices[agent] += price
        if not new and (prices / weights).max() < _SETTLED:
            return program.priced(bids, *solved)
        weights += pace * prices.clip(0, 2 * weights)
        weights /= np.exp(np.log(weights[:people]).mean())
    return (yield from _no_worse_than(held, bids, Divisions(model, rounds, deadline)))


def likely_weights(model: Model, counts: Counts, deadline: Deadline) -> Work[list[int] | None]:
    """For the normalised rows: those under which the counts come nearest to the most welfare."""
    values, program = normalised(model), Divisions(model, model.rounds_in(counts), deadline)
    division = yield from _no_worse_than(np.array(counts, dtype=float), values, program)
    if division is None:
        return None
    sizes = np.abs(division.bids).sum(axis=1).tolist()
    least = min(filter(None, sizes), default=1)
    return [round(_GRADES * (size / least or 1)) for size in sizes]


def _no_worse_than(held: Any, bids: Any, program: Divisions) -> Work[Division | None]:
    """A fractionally PO division, in which all gain alike. Its prices correct the weights."""
    people, floors = program.model.people, (bids * held).sum(axis=1) / program.unit
    program.costs = (-WELFARE_WEIGHT * bids).ravel().tolist()
    gain = program.column(-INFINITY, INFINITY, -people)
    for agent in range(people):
        terms = zip(program.cells[agent].tolist(), bids[agent].tolist(), strict=True)
        program.row({cell: bid for cell, bid in terms if bid} | {gain: -1}, floors[agent])
    solved = program.relax()
    yield program.effort
    if solved is None:
        return None
    factors = np.array(solved[1][program.fixed_rows :] + [1] * program.model.leftover)
    return program.priced(bids * (factors[:, None] + WELFARE_WEIGHT), *solved)
