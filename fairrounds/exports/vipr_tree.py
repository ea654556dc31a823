"""A refutation tree as VIPR constraints and derivations."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ..certificate import Json
from ..kernel.instance import Value
from ..kernel.pareto import Trade
from ..proofs_check.refutation import Refutation
from ..proofs_check.system import Row, Terms, add
from .vipr_file import ViprFile, bound, inequality, sparse

_ABSURD = "G 1 0"


def label(name: Sequence[Any]) -> str:
    counted_from_one = [str(part + 1) for part in name[1:3] if isinstance(part, int)]
    return "_".join([name[0], *counted_from_one, *map(str, name[3:])])


class Translation:
    """One refutation tree. A trade's clause becomes a 0-1 variable per copy count it needs."""

    def __init__(self, refutation: Refutation, raw: Json, trades: Sequence[Trade]) -> None:
        self.refutation, self.raw, self.system = refutation, raw, refutation.system
        self.file = file = ViprFile()
        agents, items = len(self.system.claim.agents), len(self.system.claim.items)
        names = [f"x_{i + 1}_{o + 1}" for i in range(agents) for o in range(items)] + ["t"]
        names += [f"r_{p + 1}" for p in range(len(self.system.made_of or ()))]
        self.given = len(names)
        names += [f"z_{n + 1}" for n in range(len(refutation.lower) - self.given)]
        file.variables += names
        # The constraint that gives the current bound, by variable and whether it is the upper one.
        self.bounds: dict[tuple[int, bool], int] = {}
        for v in range(self.given):
            for upper, value in ((False, refutation.lower[v]), (True, refutation.upper[v])):
                self.bounds[v, upper] = len(file.constraints)
                file.constraints.append(
                    f"{'ub' if upper else 'lb'}_{names[v]} {bound(v, upper, value or 0)}"
                )
        self.flags: dict[tuple[int, int], int] = {}
        for agent, item, copies in (need for trade in trades for need in trade.needs):
            if (key := (self.system.cell(agent, item), copies)) not in self.flags:
                self.flags[key] = flag = file.variable(f"has_{copies}_{names[key[0]]}")
                file.constraints.append(f"lb_{flag} {bound(flag, False, 0)}")
                file.constraints.append(f"ub_{flag} {bound(flag, True, 1)}")
        file.bounds = len(file.constraints)
        self.rows = {
            number: file.constrain(f"{label(name)}_row{number}", row)
            for number, (name, row) in enumerate(zip(raw["rows"], refutation.rows, strict=True))
            if name[0] not in ("combine", "gain")
        }
        self.links = {
            (cell, copies): file.constrain(
                f"link_{flag}", Row({flag: self._room(copies), cell: -1}, 1 - copies)
            )
            for (cell, copies), flag in self.flags.items()
        }
        self.clauses = []
        for number, trade in enumerate(trades, 1):
            needs = [(self.system.cell(agent, item), copies) for agent, item, copies in trade.needs]
            clause = Row({self.flags[need]: -1 for need in needs}, 1 - len(needs))
            self.clauses.append((file.constrain(f"trade_{number}", clause), needs))

    def _room(self, copies: int) -> int:
        return max(1, self.system.first - copies + 1)

    def solution(self, held: Sequence[int]) -> Terms:
        """The schedule as values of x, with twins sorted if the proof orders them."""
        items, order = len(self.system.claim.items), self.raw.get("order")
        shares = [list(held[start : start + items]) for start in range(0, len(held), items)]
        keys = list(zip(self.system.claim.scaled, self.system.floors, strict=True))
        for key in keys if order else ():
            group = [agent for agent, other in enumerate(keys) if other == key]
            scored = [(sum(map(int.__mul__, order or (), shares[i])), shares[i]) for i in group]
            for agent, (_, share) in zip(group, sorted(scored, reverse=True), strict=True):
                shares[agent] = share
        values = dict(enumerate([*(copies for share in shares for copies in share), 0]))
        for name in self.raw["rows"]:
            if name[0] == "define":
                values[len(values)] = sum(c * values[variable] for variable, c in name[1])
        return values

    def derive_rows(self, gain: Row | None = None) -> int:
        """Derive combined rows and the bounds of defined variables; return the gain's number."""
        file, refutation = self.file, self.refutation
        assumed = file.derive(inequality(gain), "asm") if gain else -1
        variable = self.given
        for number, (name, row) in enumerate(zip(self.raw["rows"], refutation.rows, strict=True)):
            if name[0] == "gain":
                self.rows[number] = assumed
            elif name[0] == "combine":
                self.rows[number] = file.derive(
                    inequality(row), f"lin {sparse(self._rows(name[1]))}"
                )
            elif name[0] == "define":
                others = {v: c for v, c in row.terms.items() if v != variable}
                for upper, sign in ((False, 1), (True, -1)):
                    value = (refutation.upper if upper else refutation.lower)[variable]
                    parts = {self.rows[number]: sign} | self._cancelling(add([(sign, others)]))
                    reason = f"lin {sparse(add([(sign, parts)]))}"
                    self.bounds[variable, upper] = file.derive(
                        bound(variable, upper, value or 0), reason
                    )
                variable += 1
        return assumed

    def _rows(self, multipliers: Sequence[Sequence[int]]) -> Terms:
        return add((factor, {self.rows[row]: 1}) for row, factor in multipliers)

    def _cancelling(self, terms: Terms) -> Terms:
        """The multiples of the current bounds that cancel these terms of a >= row."""
        return {self.bounds[variable, c > 0]: -c for variable, c in terms.items()}

    def derive_steps(self) -> int:
        """Derive an absurdity from the tree; return its number."""
        file = self.file
        open_cases: list[dict[str, Any]] = []
        for step in self.raw["steps"]:
            if len(step) == 3:
                key = step[1], step[0] == "<="
                case = {"key": key, "value": step[2], "old": self.bounds[key], "closed": None}
                self.bounds[key] = file.derive(bound(*key, step[2]), "asm")
                open_cases.append(case)
                continue
            absurd = self._leaf(step)
            while open_cases:
                case = open_cases[-1]
                assumption, self.bounds[case["key"]] = self.bounds[case["key"]], case["old"]
                if case["closed"] is None:
                    variable, upper = case["key"]
                    key, value = (variable, not upper), case["value"] + (1 if upper else -1)
                    case.update(key=key, old=self.bounds[key], closed=f"{absurd} {assumption}")
                    self.bounds[key] = file.derive(bound(*key, value), "asm")
                    break
                absurd = file.derive(_ABSURD, f"uns {case['closed']} {absurd} {assumption}")
                open_cases.pop()
        return absurd

    def _leaf(self, step: list[Any]) -> int:
        if step[0] == "sum":
            terms = add((factor, self.refutation.rows[row].terms) for row, factor in step[1])
            return self.file.derive(
                _ABSURD, f"lin {sparse(self._rows(step[1]) | self._cancelling(terms))}"
            )
        clause, needs = self.clauses[step[1]]
        parts = {clause: 1}
        for cell, copies in needs:
            share = Fraction(1, self._room(copies))
            reason: dict[int, Value] = {
                self.links[cell, copies]: share,
                self.bounds[cell, False]: share,
            }
            parts[
                self.file.derive(bound(self.flags[cell, copies], False, 1), f"rnd {sparse(reason)}")
            ] = 1
        return self.file.derive(_ABSURD, f"lin {sparse(parts)}")
