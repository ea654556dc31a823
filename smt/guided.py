"""Candidates from HiGHS. These strategies can find counts; they never conclude that none exist."""

from collections.abc import Sequence
from itertools import count, product

from ..kernel.fairness import is_fair
from ..kernel.instance import twin_groups
from ..kernel.pareto import Trade
from ..kernel.schedule import Counts
from ..kernel.weights import Cycle, weights_or_cycle
from .equilibrium import Market
from .highs import Model
from .optimality import Found, Search, judge_optimality, spell_weights
from .system import Rounds, System
from .work import Work

_REACHES = (0.008, 0.03, 0.1, 0.3, 1.0, 3.0)


class CountModel(Model):
    """The fair count matrices in which agents hold only their allowed items."""

    def __init__(
        self,
        search: Search,
        rounds: int,
        axioms: Sequence[str],
        costs: Sequence[float],
        allowed: Sequence[Sequence[int]] | None = None,
    ) -> None:
        super().__init__(search.deadline)
        self.rounds, self.axioms = rounds, axioms
        self.system = system = System(search.instance.scaled, Rounds(rounds), allowed)
        system.require(axioms, search.deadline)
        self.of_cell = {
            cell: self.column(0, rounds, costs[cell])
            for cell in range(system.cells)
            if system.upper[cell]
        }
        for row in system.rows:
            self.exact_row(row, self.of_cell)
        self._flags: dict[tuple[int, int], int] = {}

    def at_least(self, cell: int, copies: int) -> int:
        """A 0-1 column that is 1 if the cell holds this many copies."""
        if (cell, copies) not in self._flags:
            flag = self._flags[cell, copies] = self.column(0, 1)
            self.row({flag: self.rounds - copies + 1, self.of_cell[cell]: -1}, 1 - copies)
        return self._flags[cell, copies]

    def treat_twins_alike(self) -> None:
        items = self.system.items
        for leader, *others in twin_groups(self.system.utilities):
            for twin, item in product(others, range(items)):
                cells = {leader * items + item: 1, twin * items + item: -1}
                self.row(
                    {self.of_cell[c]: sign for c, sign in cells.items() if c in self.of_cell}, 0, 0
                )

    def forbid(self, needs: Sequence[tuple[int, int, int]]) -> None:
        cells = [(agent * self.system.items + item, copies) for agent, item, copies in needs]
        if all(cell in self.of_cell and copies <= self.rounds for cell, copies in cells):
            self.row({self.at_least(*need): -1 for need in cells}, 1 - len(cells))

    def counts(self, point: list[float] | None) -> Counts | None:
        """The rounded point, if it is fair in exact arithmetic."""
        if point is None:
            return None
        whole = [0] * self.system.cells
        for cell, column in self.of_cell.items():
            whole[cell] = max(0, round(point[column]))
        counts = self.system.counts(whole)
        complete = all(sum(column) == self.rounds for column in zip(*counts, strict=True))
        return counts if complete and is_fair(self.axioms, self.system.utilities, counts) else None


def near_equilibrium(
    search: Search, rounds: int, axioms: Sequence[str], alike: bool = False
) -> Work[Found | None]:
    """Look for fair counts that weights prove PO, ever further from the market's weights.

    With `alike`, twins get the same bundle, which leaves nothing to share out.
    """
    utilities = search.instance.scaled
    market = Market(utilities)
    gaps = market.gaps()
    costs = list((gaps.clip(max=10) * abs(market.values())).flat)
    open_reaches = list(_REACHES)
    for nodes in (50 * 5**effort for effort in count()):
        for reach in list(open_reaches):
            allowed = [(row <= reach).nonzero()[0].tolist() for row in gaps]
            model = CountModel(search, rounds, axioms, costs, allowed)
            if alike:
                model.treat_twins_alike()
            if reach > _REACHES[0]:
                _require_weights(model, market, reach)
            for _ in range(8):
                point, settled = model.solve(nodes, 0.9, mip_max_improving_sols=1)
                counts = model.counts(point)
                found = weights_or_cycle(utilities, counts) if counts else None
                if counts and isinstance(found, list):
                    return Found(counts, spell_weights(search.instance, found))
                yield model.effort
                if not isinstance(found, Cycle):
                    break
                model.forbid([(move.giver, move.item, 1) for move in found.moves])
            if settled or point:
                open_reaches.remove(reach)
        if not open_reaches:
            break
    return None


def _require_weights(model: CountModel, market: Market, reach: float) -> None:
    """Let each log weight shift a little, and give items only to the highest bidders."""
    gaps, items = market.gaps(), model.system.items
    shifts = [model.column(-reach / 2, reach / 2, whole=False) for _ in gaps]
    for item in range(items):
        bidders = [agent for agent in range(len(gaps)) if agent * items + item in model.of_cell]
        sign = int(market.sign[item])
        if len(bidders) < 2 or not sign:
            continue
        price = model.column(-reach / 2, reach / 2, whole=False)
        for agent in bidders:
            gap, holds = float(gaps[agent, item]), model.at_least(agent * items + item, 1)
            model.row({price: 1, shifts[agent]: -sign}, -gap)
            model.row({price: -1, shifts[agent]: sign, holds: -(reach + gap)}, -reach)


def by_welfare(search: Search, rounds: int, axioms: Sequence[str]) -> Work[Found | None]:
    """The trade loop: take fair counts of high welfare, and forbid what improves them."""
    model = CountModel(search, rounds, axioms, search.costs or ())
    nodes = 100
    while True:
        point, settled = model.solve(nodes, 0.002, mip_max_improving_sols=5)
        yield model.effort
        counts = model.counts(point)
        if counts is None:
            if settled or point:
                return None
            nodes *= 4
            continue
        if "po" not in axioms:
            return Found(counts, None)
        verdict = yield from judge_optimality(search, counts)
        if not isinstance(verdict, Trade):
            return Found(counts, verdict)
        for trade in search.pool.trades:
            if trade.fits(counts):
                model.forbid(trade.needs)
