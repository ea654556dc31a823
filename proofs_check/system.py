"""Systems of integer linear rows. A proof only names its rows; they are built here, from the claim.

Variables: x[i][o], the copies of item o that agent i holds, is number i * m + o. Then come t
(where k = first + step * t), one multiplicity per listed round, and the defined variables.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from .claim import Claim
from .reading import Invalid, index, integer, require

Terms = dict[int, int]  # coefficients by variable


class Row(NamedTuple):
    """sum(coefficient * variable) >= least, with equality if `equation`."""

    terms: Terms
    least: int
    equation: bool = False


def add(parts: Iterable[tuple[int, Terms]]) -> Terms:
    total: Terms = {}
    for factor, terms in parts:
        for variable, coefficient in terms.items():
            total[variable] = total.get(variable, 0) + factor * coefficient
    return {variable: coefficient for variable, coefficient in total.items() if coefficient}


@dataclass(frozen=True)
class System:
    """A description of count matrices, which a refutation shows that none fits."""

    claim: Claim
    first: int
    step: int = 0
    axioms: Sequence[str] = ()  # these hold for the counts
    floors: Sequence[int] = ()  # the counts Pareto-dominate these scaled utilities
    made_of: Sequence[list[int]] | None = None  # every round is one of these
    unlike: Sequence[list[int]] | None = None  # the counts are one round, and none of these

    def bounds(self) -> tuple[list[int | None], list[int | None]]:
        most = None if self.step else self.first
        cells = len(self.claim.agents) * len(self.claim.items)
        upper = [most] * cells + [None if self.step else 0] + [most] * len(self.made_of or ())
        return [0] * len(upper), upper

    def cell(self, agent: int, item: int) -> int:
        return agent * len(self.claim.items) + item

    def share(self, values: Sequence[int], holder: int) -> Terms:
        return {self.cell(holder, item): value for item, value in enumerate(values)}

    def row(self, name: list[Any], order: Sequence[int]) -> Row:
        """The row of this name, if every matrix that the system describes obeys it."""
        u, n, m = self.claim.scaled, len(self.claim.agents), len(self.claim.items)
        t = n * m
        match name:
            case ["item", o]:
                o = index(o, "item", m)
                return Row(
                    {self.cell(i, o): 1 for i in range(n)} | {t: -self.step}, self.first, True
                )
            case ["prop", i] if "prop" in self.axioms or "ef" in self.axioms:
                total = sum(u[index(i, "agent", n)])
                terms = add([(n, self.share(u[i], i)), (-total, {t: self.step})])
                return Row(terms, total * self.first)
            case ["ef", i, j] if "ef" in self.axioms:
                return self._envy_row(index(i, "agent", n), index(j, "agent", n), 0, 0)
            case ["ef1" | "weak-ef1" as axiom, i, j, level] if axiom in self.axioms:
                pair = index(i, "agent", n), index(j, "agent", n)
                return self._envy_row(*pair, 1 if axiom == "ef1" else 2, integer(level, "level", 0))
            case ["floor", i] if self.floors:
                return Row(self.share(u[index(i, "agent", n)], i), self.floors[i])
            case ["gain"] if self.floors:
                return Row(add((1, self.share(u[i], i)) for i in range(n)), sum(self.floors) + 1)
            case ["rounds"] if self.made_of is not None:
                terms = {t + 1 + p: 1 for p in range(len(self.made_of))}
                return Row(terms | {t: -self.step}, self.first, True)
            case ["count", i, o] if self.made_of is not None:
                cell = self.cell(index(i, "agent", n), index(o, "item", m))
                terms = {t + 1 + p: int(owners[o] == i) for p, owners in enumerate(self.made_of)}
                return Row(terms | {cell: -1}, 0, True)
            case ["unlike", p] if self.unlike is not None:
                owners = self.unlike[index(p, "listed round", len(self.unlike))]
                return Row({self.cell(i, o): -1 for o, i in enumerate(owners)}, 1 - m)
            case ["order", i, j] if self.unlike is None:
                # Interchangeable agents can be sorted by any one score, so a solution survives.
                require(
                    index(i, "agent", n) < index(j, "agent", n), "the first agent must be lower"
                )
                require(u[i] == u[j], "the agents' utilities differ")
                require(not self.floors or self.floors[i] == self.floors[j], "their floors differ")
                return Row(add([(1, self.share(order, i)), (-1, self.share(order, j))]), 0)
        raise Invalid("the claim gives no such row")

    def _envy_row(self, i: int, j: int, times: int, level: int) -> Row:
        """Envy <= times * (level + the excess over level of each copy that could excuse it).

        The one copy that does excuse the envy is worth at most level plus its own excess.
        """
        values = self.claim.scaled[i]
        their_goods = self.share([max(0, value - level) for value in values], j)
        own_chores = self.share([max(0, -value - level) for value in values], i)
        gap = [(1, self.share(values, i)), (-1, self.share(values, j))]
        return Row(add([*gap, (times, their_goods), (times, own_chores)]), -times * level)
