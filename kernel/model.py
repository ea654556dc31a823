"""The one place that knows how many copies there are, and what is interchangeable."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from operator import mul

from .comparison import Standing
from .constraints import Cell, Limit
from .tables import Tables

IntegerUtilities = Sequence[Sequence[int]]
Supply = tuple[int, ...]  # the copies of each item
Counts = tuple[tuple[int, ...], ...]  # how many copies of each item each agent holds


@dataclass(frozen=True)
class Model:
    """What the axioms see of an instance: no names, and each agent's values as whole numbers.

    If items may be left over, the last row is all zeros. It is that of *nobody*, who holds them.

    >>> model = Model([[1, 1, 2], [1, 1, 2], [3, 3, 1]])
    >>> model.supply(4), model.twins, model.equal_items
    ((4, 4, 4), [[0, 1], [2]], [[0, 1], [2]])
    """

    utilities: IntegerUtilities  # for the items of all tables, one table after another
    _: KW_ONLY
    sizes: tuple[int, ...] = ()  # of the tables, if there are several
    limits: tuple[Limit, ...] = ()
    bans: frozenset[Cell] = frozenset()
    leftover: bool = False
    entitlements: tuple[int, ...] = ()  # coprime, unless they are equal
    marks: tuple[Hashable, ...] = ()  # what else tells agents apart

    @cached_property
    def tables(self) -> Tables:
        return Tables(self.sizes or (self.items,))

    @property
    def agents(self) -> int:
        """All who can hold an item, nobody included."""
        return len(self.utilities)

    @property
    def people(self) -> int:
        return len(self.utilities) - self.leftover

    @cached_property
    def standing(self) -> Standing:
        return Standing(self.entitlements or (1,) * self.people, self.leftover)

    @cached_property
    def is_constrained(self) -> bool:
        """Whether some way to give out the items is ruled out."""
        return bool(self.limits or self.bans)

    @property
    def is_plain(self) -> bool:
        """Whether only the values matter, as in the paper."""
        return not (self.is_constrained or self.leftover or self.entitlements)

    @cached_property
    def allowed(self) -> list[Sequence[int]]:
        """For each agent, the items that she may hold."""
        items, agents = range(self.items), range(self.agents)
        if not self.bans:
            return [items] * self.agents
        return [[item for item in items if (agent, item) not in self.bans] for agent in agents]

    @cached_property
    def limits_on(self) -> dict[Cell, list[Limit]]:
        found: dict[Cell, list[Limit]] = {}
        for one in self.limits:
            for item in one.items:
                found.setdefault((one.agent, item), []).append(one)
        return found

    @property
    def items(self) -> int:
        return len(self.utilities[0])

    @property
    def nothing(self) -> Counts:
        """The counts before the first round."""
        return ((0,) * self.items,) * self.agents

    def supply(self, rounds: int) -> Supply:
        """The copies that the first rounds give out."""
        supply: list[int] = []
        for table, size in enumerate(self.tables.sizes):
            supply += [self.tables.plays(table, rounds)] * size
        return tuple(supply)

    def plays(self, table: int, rounds: int) -> int:
        return self.tables.plays(table, rounds)

    def room(self, one: Limit, counts: Counts, rounds: int) -> int:
        """What the counts of the first rounds leave under a limit. They may lack later tables."""
        row = counts[one.agent]
        held = sum(row[item] for item in one.items if item < len(row))
        return one.sign * (one.bound * self.plays(one.table, rounds) - held)

    def is_obeyed(self, counts: Counts) -> bool:
        """If so, the counts split into rounds that each obey the constraints."""
        rounds = self.rounds_in(counts) if self.limits else 0
        return not any(counts[agent][item] for agent, item in self.bans) and all(
            self.room(one, counts, rounds) >= 0 for one in self.limits
        )

    def breaches(self, owners: Sequence[int], table: int = 0) -> list[Cell | Limit]:
        """The bans and limits that one round of a table breaks."""
        if not self.is_constrained:
            return []
        first = self.tables.starts[table]
        held = [(owner, item) for item, owner in enumerate(owners, first)]
        found: list[Cell | Limit] = [cell for cell in held if cell in self.bans]
        for one in self._limits_by_table[table]:
            copies = sum(owners[item - first] == one.agent for item in one.items)
            found += [one] * (one.sign * (one.bound - copies) < 0)
        return found

    @cached_property
    def _limits_by_table(self) -> list[list[Limit]]:
        found: list[list[Limit]] = [[] for _ in self.tables.sizes]
        for one in self.limits:
            found[one.table].append(one)
        return found

    def rounds_in(self, counts: Counts) -> int:
        """How many rounds gave out these counts."""
        firsts = (item for item in self.tables.starts if item < len(counts[0]))
        return sum(row[item] for item in firsts for row in counts)

    def total(self, agent: int, rounds: int) -> int:
        """What all copies of the first rounds are worth to the agent."""
        return sum(map(mul, self.utilities[agent], self.supply(rounds)))

    @cached_property
    def twins(self) -> list[list[int]]:
        """All agents, in groups whose members could change places unnoticed."""
        traits: list[list[Hashable]] = [[tuple(row)] for row in self.utilities]
        for trait in self.standing.entitlements, self.marks:  # nobody has neither
            for agent, hers in enumerate(trait):
                traits[agent].append(hers)
        for one in self.limits:
            traits[one.agent].append((one.name[0], one.name[2], one.bound))
        for agent, item in sorted(self.bans):
            traits[agent].append(item)
        return grouped(map(tuple, traits))

    @cached_property
    def equal_items(self) -> list[list[int]]:
        """All items, in groups whose members could change places unnoticed."""
        return self._alike(t for t, size in enumerate(self.tables.sizes) for _ in range(size))

    def _alike(self, *traits: Iterable[Hashable]) -> list[list[int]]:
        rules: list[list[Hashable]] = [[] for _ in range(self.items)]
        for one in (one for one in self.limits if one.name[:2] == ("group", 0)):
            for item in one.items:
                rules[item].append(one.name)
        for agent, item in sorted(self.bans):
            rules[item].append(agent)
        return grouped(zip(*traits, map(tuple, rules), *self.utilities, strict=True))

    def twins_at(self, counts: Counts) -> list[list[int]]:
        """The twins that stay so when each agent must do as well as under these counts."""
        kinds = {agent: group[0] for group in self.twins for agent in group}
        totals = (sum(map(mul, *pair)) for pair in zip(self.utilities, counts, strict=True))
        return grouped((kinds[agent], total) for agent, total in enumerate(totals))

    def of_agents(self, agents: Iterable[int]) -> "Model":
        """The same items among these agents, who may repeat. Only for a plain model."""
        assert self.is_plain
        return Model(tuple(self.utilities[agent] for agent in agents), sizes=self.sizes)

    def valued(self, rows: IntegerUtilities) -> "Model":
        """The same tables and constraints, with these values for the agents."""
        return replace(self, utilities=(*rows, *self.utilities[self.people :]))

    def seen_by(self, agent: int) -> "Model":
        """If every agent had this one's values."""
        return self.valued([self.utilities[agent]] * self.people)

    def table(self, table: int) -> "Model":
        """One table alone, with its items numbered from 0. The rows keep their scale."""
        return self._cut(range(table, table + 1))

    def of_table(self, counts: Counts, table: int) -> Counts:
        items = self.tables.items_of(table)
        return tuple(row[items.start : items.stop] for row in counts)

    def padded(self, counts: Counts) -> Counts:
        """Counts of fewer or more of the first tables, as counts of this model's items."""
        return tuple((*row, *(0,) * (self.items - len(row)))[: self.items] for row in counts)

    def first(self, rounds: int) -> "Model":
        """Without the tables that so many rounds do not reach."""
        return self._cut(range(min(rounds, len(self.tables))))

    def _cut(self, tables: range) -> "Model":
        if len(tables) == len(self.tables):
            return self
        start, stop = self.tables.starts[tables.start], self.tables.starts[tables.stop]
        limits = (
            one._replace(table=table - tables.start, items=tuple(o - start for o in one.items))
            for table in tables
            for one in self._limits_by_table[table]
        )
        return replace(
            self,
            utilities=tuple(row[start:stop] for row in self.utilities),
            sizes=self.sizes[tables.start : tables.stop] if tables[1:] else (),
            limits=tuple(limits),
            bans=frozenset((i, o - start) for i, o in self.bans if start <= o < stop),
        )

    def merged(self) -> "Merged":
        parts = tuple(map(tuple, self.equal_items))
        places = {items[0]: place for place, items in enumerate(parts)}
        limits = (
            one._replace(items=tuple(places[o] for o in one.items if o in places))
            for one in self.limits
        )
        return Merged(
            tuple(tuple(values[item] for item in places) for values in self.utilities),
            self,
            parts,
            limits=tuple(limits),
            bans=frozenset((agent, places[item]) for agent, item in self.bans if item in places),
            leftover=self.leftover,
            entitlements=self.entitlements,
            marks=self.marks,
        )


@dataclass(frozen=True)
class Merged(Model):
    """Equal items as one item with a larger supply. It serves for counts, not for single rounds.

    >>> model = Model([[1, 1, 2], [3, 3, 1]]).merged()
    >>> model.supply(2), model.unmerged(((3, 0), (1, 2)))
    ((4, 2), ((2, 1, 0), (0, 1, 2)))
    """

    origin: Model
    parts: tuple[tuple[int, ...], ...]  # for each item, those of the origin that it stands for

    def supply(self, rounds: int) -> Supply:
        each = self.origin.supply(rounds)
        return tuple(sum(each[item] for item in items) for items in self.parts)

    def plays(self, table: int, rounds: int) -> int:
        return self.origin.plays(table, rounds)

    def rounds_in(self, counts: Counts) -> int:
        return self.origin.rounds_in(self.unmerged(counts))

    @cached_property
    def equal_items(self) -> list[list[int]]:
        tables = (self.origin.tables.table_of(items[0]) for items in self.parts)
        return self._alike(tables, map(len, self.parts))

    def of_agents(self, agents: Iterable[int]) -> "Merged":
        chosen = list(agents)
        rows = tuple(self.utilities[agent] for agent in chosen)
        return Merged(rows, self.origin.of_agents(chosen), self.parts)

    def seen_by(self, agent: int) -> "Merged":
        rows = self.valued([self.utilities[agent]] * self.people).utilities
        return replace(self, utilities=rows, origin=self.origin.seen_by(agent))

    def merged_counts(self, counts: Counts) -> Counts:
        return tuple(tuple(sum(row[o] for o in items) for items in self.parts) for row in counts)

    def unmerged(self, counts: Counts) -> Counts:
        """Each agent's copies are dealt round the equal items, from where the last one stopped."""
        rows = [[0] * self.origin.items for _ in counts]
        for items, column in zip(self.parts, zip(*counts, strict=True), strict=True):
            dealt = 0
            for row, copies in zip(rows, column, strict=True):
                for place, item in enumerate(items):
                    row[item] = -(((place - dealt) % len(items) - copies) // len(items))
                dealt += copies
        return tuple(map(tuple, rows))


def copies_in(counts: Counts) -> Supply:
    return tuple(map(sum, zip(*counts, strict=True)))


def grouped(keys: Iterable[Hashable]) -> list[list[int]]:
    """The places of equal keys."""
    groups: dict[Hashable, list[int]] = {}
    for place, key in enumerate(keys):
        groups.setdefault(key, []).append(place)
    return list(groups.values())
