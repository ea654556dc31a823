"""Who values what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import chain
from math import gcd, lcm

from .constraints import UNCONSTRAINED, Constraints
from .errors import InputError, brief
from .limits import (
    MAX_AGENTS,
    MAX_CHANGING_ITEMS,
    MAX_ITEMS,
    MAX_NAME_LENGTH,
    MAX_ROW_DIGITS,
    MAX_TABLES,
    MAX_VALUES,
)
from .model import Model
from .tables import Tables

Value = Fraction | int
Utilities = Sequence[Sequence[Value]]

_TOO_LARGE = 10**MAX_ROW_DIGITS
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Instance:
    """With changing items, `items` and `utilities` list one table after another.

    Only *copies* share a name in one table: equal items in a group of which nobody gets two.
    """

    agents: tuple[str, ...]
    items: tuple[str, ...]
    utilities: tuple[tuple[Fraction, ...], ...]
    left_out: tuple[str, ...] = field(default=(), compare=False)  # of the table it was read from
    sizes: tuple[int, ...] = ()  # of the tables, if there are several
    constraints: Constraints = UNCONSTRAINED
    entitlements: tuple[Fraction, ...] = ()  # unless they are equal

    def __post_init__(self) -> None:
        require_size(len(self.agents), len(self.items), len(self.tables))
        if len(self.sizes) == 1 or self.tables.starts[-1] != len(self.items) or 0 in self.sizes:
            raise InputError("each of several tables needs at least one item")
        _require_distinct("agent", self.agents)
        later_copies = {item for items in self.copies for item in items[1:]}
        for items in map(self.tables.items_of, range(len(self.tables))):
            _require_distinct("item", [self.items[o] for o in items if o not in later_copies])
        if [len(row) for row in self.utilities] != [len(self.items)] * len(self.agents):
            raise InputError("the utilities need one row per agent and one value per item")
        for row in self.utilities:
            _require_small_denominator(row)

    @classmethod
    def from_rows(cls, rows: Utilities) -> "Instance":
        return cls(
            numbered("agent", len(rows)),
            numbered("item", len(rows[0]) if rows else 0),
            tuple(tuple(Fraction(value) for value in row) for row in rows),
        )

    @classmethod
    def of_tables(cls, tables: Sequence["Instance"]) -> "Instance":
        """These in turn. Each has one table, and all have the same agents in the same order."""
        rows = zip(*(table.utilities for table in tables), strict=True)
        return cls(
            tables[0].agents,
            tuple(item for table in tables for item in table.items),
            tuple(tuple(chain.from_iterable(parts)) for parts in rows),
            tuple(dict.fromkeys(name for table in tables for name in table.left_out)),
            tuple(len(table.items) for table in tables) if tables[1:] else (),
        )

    @cached_property
    def tables(self) -> Tables:
        return Tables(self.sizes or (len(self.items),))

    @property
    def copies(self) -> list[tuple[int, ...]]:
        """The groups that stand for one item which several agents get."""
        singly = (items for items, most in self.constraints.groups if most == 1 and items[1:])
        return [items for items in singly if len({self.items[item] for item in items}) == 1]

    @property
    def holders(self) -> int:
        """The agents, and then nobody if items may be left over."""
        return len(self.agents) + self.constraints.leftover

    def items_of(self, table: int) -> tuple[str, ...]:
        return self.items[self.tables.starts[table] : self.tables.starts[table + 1]]

    def table(self, table: int) -> "Instance":
        start, stop = self.tables.starts[table : table + 2]
        rows = tuple(row[start:stop] for row in self.utilities)
        return Instance(self.agents, self.items_of(table), rows)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """The items' names, told apart by the first round of their table if there are several."""
        tables = range(len(self.sizes))
        named = (f"{item} (round {t + 1})" for t in tables for item in self.items_of(t))
        return tuple(named) or self.items

    @cached_property
    def scaled(self) -> tuple[tuple[int, ...], ...]:
        """Each row as coprime integers. Scaling a row by a positive number changes no axiom."""
        return tuple(coprime_integers(row) for row in self.utilities)

    @cached_property
    def scales(self) -> tuple[Fraction, ...]:
        """What each row was multiplied by."""
        rows = (zip(*pair, strict=True) for pair in zip(self.scaled, self.utilities, strict=True))
        return tuple(next((s / v for s, v in row if s), Fraction(1)) for row in rows)

    @cached_property
    def model(self) -> Model:
        constraints = self.constraints
        return Model(
            self.scaled + ((0,) * len(self.items),) * constraints.leftover,
            sizes=self.sizes,
            limits=tuple(constraints.limits(len(self.agents), self.tables)),
            bans=constraints.cannot,
            leftover=constraints.leftover,
            entitlements=coprime_integers(self.entitlements),
        )

    @cached_property
    def has_goods(self) -> bool:
        return max(map(max, self.scaled)) > 0

    @cached_property
    def has_chores(self) -> bool:
        return min(map(min, self.scaled)) < 0


@lru_cache(maxsize=64)
def numbered(stem: str, count: int) -> tuple[str, ...]:
    return tuple(f"{stem}{number + 1}" for number in range(count))


def coprime_integers(row: Sequence[Value]) -> tuple[int, ...]:
    ratios = [value.as_integer_ratio() for value in row]
    common = lcm(*{below for _, below in ratios})
    whole = [above * (common // below) for above, below in ratios]
    divisor = gcd(*whole)
    return tuple([value // divisor for value in whole] if divisor > 1 else whole)


def require_size(agents: int, items: int, tables: int = 1) -> None:
    if not agents or not items:
        raise InputError("no values found; give at least one agent and one item")
    for count, most, what in (
        (agents, MAX_AGENTS, "agents"),
        (tables, MAX_TABLES, "tables"),
        (items, MAX_ITEMS if tables == 1 else MAX_CHANGING_ITEMS, "items"),
        (agents * items, MAX_VALUES, "values"),
    ):
        if count > most:
            raise InputError(f"{count:,} {what} pass the limit of {most:,}; use fewer")


def _require_distinct(kind: str, names: Sequence[str]) -> None:
    seen = set()
    for name in names:
        if name in seen:
            raise InputError(f"the {kind} name {brief(name)} appears twice; rename one")
        seen.add(name)
        if not 0 < len(name) <= MAX_NAME_LENGTH or _SURROGATE.search(name):
            raise InputError(
                f"the {kind} name {brief(name)} must be 1 to {MAX_NAME_LENGTH:,} Unicode characters"
            )


def _require_small_denominator(row: Sequence[Value]) -> None:
    common = 1
    for denominator in {value.denominator for value in row}:
        common = lcm(common, denominator)
        if common >= _TOO_LARGE:
            raise InputError(
                f"one agent's common denominator passes the limit of {MAX_ROW_DIGITS:,} digits; "
                "round the values"
            )
