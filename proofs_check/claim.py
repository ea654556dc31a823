"""What a certificate says."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, pairwise
from math import gcd
from typing import Any

from .axioms import AXIOMS, SCOPES, goal_in_words, plain, read_axioms
from .constraints import read_constraints
from .model import Model
from .reading import array, common_multiple, field, integer, limit, place, rational, require, words
from .tables import read_tables

OBJECTIVES = {
    "utilitarian": "sum of the agents' utilities",
    "egalitarian": "utility of the worst-off agent",
    "nash": "product of the agents' utilities",
}
FIELDS = {"agents", "items", "utilities", "rounds", "overall", "per_round", "status"}
WIDER_FIELDS = {"tables", "constraints", "entitlements", "factor", "maximize", "optimum", "obeys"}
VERSIONS = (1, 2, 3)


@dataclass(frozen=True)
class Claim:
    agents: list[str]
    items: list[str]
    utilities: list[list[Fraction]]
    model: Model
    first: int  # the claim is about k = first + step * t, for all whole t >= 0
    step: int
    overall: list[str]
    per_round: list[str]
    cumulative: list[str]
    status: str
    fails: dict[str, list[str]]  # in an audit, the axioms that `schedule` breaks, by scope
    schedule: Any
    version: int
    entitlements: Sequence[Fraction] = ()  # as written
    obeys: bool = True  # False: an audit says only that `schedule` breaks the constraints
    factor: Fraction | None = None  # the best, if an axiom asks for that and there is one
    maximize: str = ""
    optimum: Fraction | None = None

    @cached_property
    def units(self) -> list[Fraction]:
        """What 1 in each agent's scaled row is worth, in the utilities as written."""
        tables = zip(self.utilities, self.model.values[: len(self.agents)], strict=True)
        pairs = (zip(*rows, strict=True) for rows in tables)
        return [next((Fraction(v, s) for v, s in row if s), Fraction(1)) for row in pairs]

    @property
    def holders(self) -> int:
        return len(self.model.values)

    @cached_property
    def has_chores(self) -> bool:
        return min(map(min, self.model.values)) < 0

    @property
    def named(self) -> list[str]:
        """Each axiom in each scope, whether it holds or fails."""
        return [*self.overall, *self.per_round, *self.cumulative, *chain(*self.fails.values())]

    @property
    def best(self) -> list[str]:
        return [name for name in self.named if name.endswith("@best")]

    @cached_property
    def effort(self) -> int:
        """For the Meter: how many times harder long entitlements and factors make a comparison."""
        longest = max(map(len, self.named), default=0)
        return (words(sum(self.model.entitlements)) + longest // 77) ** 2

    def at(self, factor: Fraction) -> "Claim":
        """With this factor in place of the best."""
        limit(max(factor.as_integer_ratio()).bit_length(), 13_000, "the digits of a factor")

        def fixed(names: list[str]) -> list[str]:
            return [name.replace("@best", f"@{factor}") for name in names]

        overall, each, so_far = map(fixed, (self.overall, self.per_round, self.cumulative))
        fails = {scope: fixed(names) for scope, names in self.fails.items()}
        return replace(self, overall=overall, per_round=each, cumulative=so_far, fails=fails)

    def statement(self) -> str:
        rounds = f"{self.first} round" + "s" * (self.first > 1)
        sequence = f"sequence of {rounds}" + " in the claim" * (self.status == "audit")
        goal = f"is {goal_in_words(self.overall, self.per_round, self.cumulative)}"
        if self.model.constraints:
            has_goal = self.overall or self.per_round or self.cumulative
            goal = "obeys the constraints below" + f" and {goal}" * bool(has_goal)
        if not self.obeys:
            statement = f"The {sequence} breaks the constraints below"
        elif self.status == "none":
            statement = f"No {sequence} {goal}"
        elif self.status == "audit":
            statement = f"The {sequence} {goal}"
            for scope, names in self.fails.items():
                statement += "".join(f"; not {AXIOMS[a].words} {SCOPES[scope][1]}" for a in names)
        else:
            statement = f"A {sequence} exists that {goal}"
        statement += ", with fairness weighted by the entitlements below" * bool(self.entitlements)
        if self.step:
            first_three = ", ".join(str(self.first + self.step * t) for t in range(3))
            statement = (
                statement.replace(rounds, "k rounds") + f", for all k = {first_three}, and so on"
            )
        if self.maximize:
            objective = OBJECTIVES[self.maximize]
            return f"{statement}; among such sequences, the largest {objective} is {self.optimum}"
        if self.factor is None:
            return statement.replace("to the best factor", "to any factor")
        whose = "for this sequence, " * (self.status == "audit")
        return f"{statement}; {whose}the best factor is {self.factor}"

    def conditions(self) -> list[str]:
        """The constraints and the entitlements, a sentence each."""
        constraints, sentences = self.model.constraints, []
        for table, rule in constraints.in_words(self.agents, self.items):
            is_always = table is None or len(self.model.tables) == 1
            when = "every round" if is_always else self._rounds_of(table or 0).lower()
            sentences.append(f"In {when}, {rule}.")
        if constraints and {"po", "fpo", "mms"}.intersection(map(plain, self.named)):
            sentences.append(
                "Pareto-optimality and maximin shares are judged only against sequences that obey "
                "these constraints."
            )
        if self.entitlements:
            pairs = zip(self.agents, self.entitlements, strict=True)
            sentences.append(f"The entitlements are {', '.join(f'{a}: {w}' for a, w in pairs)}.")
        return sentences

    def in_words(self) -> str:
        return "\n".join([*self._tables_in_words(), *map(printable, self.conditions())])

    def _tables_in_words(self) -> list[str]:
        tables, start = self.model.tables, f"{self.statement()}, given these utilities for"
        if len(tables) == 1:
            return self._table_in_words(0, start, "  ")
        lines = [f"{start} items that change from round to round"]
        if self.step or self.first > len(tables):
            lines[0] += f", in {len(tables)} tables that repeat in turn"
        lines[0] += ":"
        for table in range(len(tables)):
            lines += self._table_in_words(table, f"  {self._rounds_of(table)}, with", "    ")
        return lines

    def _table_in_words(self, table: int, heading: str, indent: str) -> list[str]:
        items = slice(*self.model.tables.starts[table : table + 2])
        lines = [f"{heading} {printable(', '.join(self.items[items]))}:"]
        for agent, row in zip(self.agents, self.utilities, strict=True):
            lines.append(f"{indent}{printable(agent)}: {', '.join(map(str, row[items]))}")
        return lines

    def _rounds_of(self, table: int) -> str:
        tables = self.model.tables
        plays = tables.plays(table, self.first)
        if plays < 2 and not self.step:
            return f"Round {table + 1}" + " (which is not played)" * (not plays)
        is_long = plays > 3 or self.step
        rounds = (str(table + 1 + len(tables) * t) for t in range(3 if is_long else plays))
        return f"Rounds {', '.join(rounds)}" + (" and so on" if is_long else "")

    def label(self, item: int) -> str:
        """An item's name, with the first round of its table if there are several."""
        tables = self.model.tables
        return self.items[item] + f" (round {tables.table_of(item) + 1})" * (len(tables) > 1)


def printable(text: str) -> str:
    """Text that cannot move the cursor or forge a line of output."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def read_claim(raw: Any, version: int = VERSIONS[-1]) -> Claim:
    with place("claim"):
        status = field(raw, "status")
        require(status in ("exists", "none", "audit"), '"status" must be exists, none or audit')
        fails: dict[str, list[str]] = {}
        if status == "audit":
            fails = {s: read_axioms(field(raw, "fails"), s, version) for s in SCOPES}
        known = FIELDS | ({"fails", "schedule"} if fails else set())
        known |= {"cumulative"} if version > 1 else set()
        known |= WIDER_FIELDS if version > 2 else set()
        require(set(raw) <= known, "it has a field that this checker would not verify")
        if fails:
            require(set(raw["fails"]) <= known & set(SCOPES), '"fails" has an unknown scope')
        agents = _names(raw, "agents", 1_000)
        items = _names(raw, "items", 100_000 if "tables" in raw else 10_000)
        tables = read_tables(raw, len(items))
        require(len(set(agents)) == len(agents), '"agents" has a name twice')
        limit(len(agents) * len(items), 1_000_000, "values (1,000,000)")
        utilities = [
            [rational(value, "a utility") for value in array(row, "a row", len(items))]
            for row in array(field(raw, "utilities"), '"utilities"', len(agents))
        ]
        constraints = read_constraints(raw, len(agents), tables)
        entitlements = read_entitlements(raw, len(agents))
        scaled = [*map(coprime_integers, utilities), *[[0] * len(items)] * constraints.leftover]
        model = Model(scaled, tables.sizes, constraints, tuple(coprime_integers(entitlements)))
        _require_names_apart(items, model)
        rounds = field(raw, "rounds")
        if isinstance(rounds, dict):
            require(set(rounds) == {"from", "step"}, '"rounds" must have "from" and "step" only')
            first, step = (integer(field(rounds, key), f'"{key}"', 1) for key in ("from", "step"))
        else:
            first, step = integer(rounds, '"rounds"', 1), 0
        limit(max(first, step), 10**100, "rounds (10^100)")
        overall, per_round, cumulative = (read_axioms(raw, scope, version) for scope in SCOPES)
        table, goal = (agents, items, utilities, model), (overall, per_round, cumulative)
        schedule = field(raw, "schedule") if fails else None
        claim = Claim(*table, first, step, *goal, status, fails, schedule, version, entitlements)
        claim = _with_best(claim, raw)
        _require_defined(claim)
        if "obeys" in raw:
            says_no_more = field(raw, "obeys") is False and status == "audit" and not claim.named
            require(says_no_more, '"obeys" may only be false, in an audit that names no axiom')
            return replace(claim, obeys=False)
        return claim


def read_entitlements(raw: Any, agents: int) -> list[Fraction]:
    if "entitlements" not in raw:
        return []
    listed = array(field(raw, "entitlements"), '"entitlements"', agents)
    entitlements = [rational(value, "an entitlement") for value in listed]
    require(min(entitlements) > 0, "every entitlement must be positive")
    return entitlements


def _require_names_apart(items: list[str], model: Model) -> None:
    """Only *copies* share a name in one table: items alike in all, of which no agent gets two.

    So what the statement says of that name is true of each of them.
    """
    if len(set(items)) == len(items):
        return
    copies = {tuple(sorted(members)) for members, most in model.constraints.groups if most == 1}
    for start, stop in pairwise(model.tables.starts):
        places: dict[str, list[int]] = {}
        for item in range(start, stop):
            places.setdefault(items[item], []).append(item)
        for first, *others in (same for same in places.values() if len(same) > 1):
            are_alike = all(model.can_swap(first, other) for other in others)
            require(are_alike and (first, *others) in copies, '"items" has a name twice')


def _with_best(claim: Claim, raw: Any) -> Claim:
    asked = len(claim.best) + ("maximize" in raw)
    require(asked < 2, "it has two things to optimise")
    require(not (asked and claim.step), "an optimum or a best factor is about a single k")
    if "maximize" in raw:
        maximize = field(raw, "maximize")
        require(maximize in list(OBJECTIVES), '"maximize": unknown objective')
        require(claim.status == "exists", '"maximize" is only for "exists"')
        optimum = rational(field(raw, "optimum"), '"optimum"')
        return replace(claim, maximize=maximize, optimum=optimum)
    if asked and claim.status != "none" and claim.best[0] not in chain(*claim.fails.values()):
        return replace(claim, factor=rational(field(raw, "factor"), '"factor"'))
    return claim


def _require_defined(claim: Claim) -> None:
    limit(sum("@" in name for name in claim.named), 24, "axioms with a factor (24)")
    if claim.maximize == "nash":
        require(not claim.has_chores, "Nash welfare is defined only if no value is negative")
    for name in claim.named:
        axiom = AXIOMS[name]
        if axiom.zeros or axiom.ranked:
            label = "EFX0" if axiom.zeros else "SD-EF1"
            require(not claim.has_chores, f"{label} is defined only if no value is negative")
        if axiom.ranked:
            require(max(claim.model.entitlements) == 1, "SD-EF1 needs equal entitlements")
        if "@" in name:
            has_goods = max(map(max, claim.model.values)) > 0
            require(
                not (has_goods and claim.has_chores), "a factor needs only goods or only chores"
            )
            factor = claim.factor if axiom.factor is None else axiom.factor
            is_fine = factor is None or (factor >= 1 if claim.has_chores else 0 <= factor <= 1)
            require(is_fine, "a factor is from 0 to 1 for goods, and at least 1 for chores")


def _names(raw: Any, kind: str, most: int) -> list[str]:
    names = array(field(raw, kind), f'"{kind}"')
    limit(len(names), most, f"{kind} ({most:,})")
    require(names and all(isinstance(name, str) for name in names), f'"{kind}" must list names')
    return names


def coprime_integers(row: Sequence[Fraction]) -> list[int]:
    ratios = list(map(Fraction.as_integer_ratio, row))
    common = common_multiple([below for _, below in ratios], "a row's common denominator")
    whole = [above * (common // below) for above, below in ratios]
    return [value // divisor for value in whole] if (divisor := gcd(*whole)) > 1 else whole
