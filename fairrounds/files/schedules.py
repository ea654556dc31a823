"""Schedules that someone else made: our JSON, a list of rounds, or a table of rounds by items."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..kernel.errors import InputError, brief
from ..kernel.instance import Instance
from ..kernel.schedule import Block, Owners, Schedule, bundles
from ..kernel.values import positive_integer
from ..proofs_check.claim import read_claim
from ..proofs_check.fairness import read_schedule
from ..proofs_check.reading import Invalid, Unreadable, field
from .documents import read_document
from .numerals import read_count
from .reading import Reading, at
from .tables import Cell, Table, as_text, clean

_OTHER_COLUMNS = ("repeat", "round", "day", "week", "month", "date")


def as_schedule(source: Any, instance: Instance, encoding: str | None = None) -> Schedule:
    """The schedule in a file or a Python object, with its rounds in the order given."""
    if not isinstance(source, str | os.PathLike):
        return schedule_from_object(source, instance)
    with at(source):
        document = read_document(source, Reading(encoding=encoding))
        if isinstance(document, Table):
            return _from_table(document, instance)
        return schedule_from_object(document, instance)


class _Names:
    """Finds agents or items by name, or else by their index from 0."""

    def __init__(self, kind: str, names: Sequence[str]) -> None:
        self.kind, self.size = kind, len(names)
        self.numbers = {name: number for number, name in enumerate(names)}
        self.indices = {str(number): number for number in range(self.size)}
        # A cell is trimmed, and our CSV export puts an apostrophe before what looks like a formula.
        self.spellings = {clean(name): number for name, number in self.numbers.items()}
        self.spellings |= {clean(as_text(name)): number for name, number in self.numbers.items()}

    def in_cell(self, cell: Cell) -> int | None:
        return self.spellings.get(cell.text)

    def find_all(self, keys: Sequence[Any]) -> list[int]:
        # One reading for all the keys: names 1 and 2 must not be mixed up with indices 0 and 1.
        texts = [str(key) if isinstance(key, str) else brief(key) for key in map(_plain, keys)]
        readings = (self.numbers, texts), (self.spellings, map(clean, texts)), (self.indices, texts)
        for reading, spelled in readings:
            found = [reading.get(text, -1) for text in spelled]
            if -1 not in found:
                return found
        unnamed = [text for text in texts if text not in self.numbers]
        unknown = next((text for text in unnamed if text not in self.indices), unnamed[0])
        raise InputError(f"there is no {self.kind} {brief(unknown)}; use the instance's names")


def _plain(key: Any) -> Any:
    return key.__index__() if hasattr(key, "__index__") and not isinstance(key, bool) else key


def schedule_from_object(source: Any, instance: Instance) -> Schedule:
    source = getattr(source, "schedule", source)
    if isinstance(source, Mapping):
        source = _of_certificate(source) if "claim" in source else source.get("schedule")
    if not isinstance(source, Iterable) or isinstance(source, str | bytes | Mapping):
        raise InputError("no schedule found; give a list of rounds, or the output of solve --json")
    agents, items = _Names("agent", instance.agents), _Names("item", instance.items)
    blocks, played = [], 0
    for entry in source:
        with at(f"round {played + 1}"):
            repeat = 1
            if isinstance(entry, Mapping) and isinstance(entry.get("bundles"), Mapping):
                repeat, entry = read_count(entry.get("repeat", 1), "repeat"), entry["bundles"]
            blocks.append(Block(repeat, _owners(entry, instance, agents, items)))
            played += repeat
    return _whole(blocks, instance)


def _of_certificate(document: Mapping[str, Any]) -> list[Any] | None:
    """Its schedule by names, which may stand in another order in the instance."""
    try:
        claim = read_claim(document["claim"])
        raw = (
            claim.schedule if claim.status == "audit" else field(document.get("proof"), "schedule")
        )
        blocks = read_schedule(claim, raw)
    except (Invalid, Unreadable) as error:
        raise InputError(f"no schedule found in this certificate ({error})") from None
    return [
        {
            "repeat": repeat,
            "bundles": {
                claim.agents[i]: [claim.items[o] for o in held]
                for i, held in enumerate(bundles(owners, len(claim.agents)))
            },
        }
        for repeat, owners in blocks
    ]


def _owners(entry: Any, instance: Instance, agents: _Names, items: _Names) -> Owners:
    if isinstance(entry, Mapping):
        holders, shares = agents.find_all(list(entry)), list(entry.values())
    else:
        shares = _collection(entry, "a round")
        holders = list(range(len(shares)))
        if len(shares) != agents.size:
            raise InputError(f"{len(shares)} bundles for {agents.size} agents; give one each")
    shares = [_collection(bundle, "a bundle") for bundle in shares]
    given = items.find_all([item for bundle in shares for item in bundle])
    takers = [holder for holder, bundle in zip(holders, shares, strict=True) for _ in bundle]
    owners = dict(zip(given, takers, strict=True))
    for item, name in enumerate(instance.items):
        if item not in owners or (len(given) > len(owners) and given.count(item) > 1):
            raise InputError(
                f"{brief(name)} is given out {given.count(item)} times; give each item once a round"
            )
    return tuple(owners[item] for item in range(items.size))


def _collection(value: Any, what: str) -> list[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | Mapping):
        raise InputError(f"{what} is {brief(value)}; give a list")
    return list(value)


def _from_table(table: Table, instance: Instance) -> Schedule:
    """A header of items, then a row per round. Other columns may be a label and `repeat`."""
    agents, items = _Names("agent", instance.agents), _Names("item", instance.items)
    named = [len({items.in_cell(cell) for cell in row} - {None}) for row in table.rows[:50]]
    header, *rows = table.below(named.index(max(named)))
    columns = {items.in_cell(cell): number for number, cell in enumerate(header)}
    if absent := [name for item, name in enumerate(instance.items) if item not in columns]:
        raise InputError(f"no column for the item {brief(absent[0])}; name the items in the header")
    wanted = [columns[item] for item in range(items.size)]
    others = sorted(set(range(len(header))) - set(wanted))
    repeats = [number for number in others if header[number].text.lower() == "repeat"][:1]
    if strange := [header[n] for n in others if n and header[n].text.lower() not in _OTHER_COLUMNS]:
        raise InputError(
            f"{strange[0].place}: {brief(strange[0].text)} is no item, or a duplicate; remove it"
        )
    blocks = []
    for row in rows:
        owners = []
        for cell in map(row.__getitem__, wanted):
            if (owner := agents.in_cell(cell)) is None:
                raise InputError(f"{cell.place}: there is no agent {brief(cell.text)}; name one")
            owners.append(owner)
        blocks.append(Block(_repeat(row[repeats[0]]) if repeats else 1, tuple(owners)))
    return _whole(blocks, instance)


def _repeat(cell: Cell) -> int:
    with at(cell.place):
        return read_count(cell.text, "repeat")


def _whole(blocks: list[Block], instance: Instance) -> Schedule:
    if not blocks:
        raise InputError("the schedule has no rounds; give at least one")
    schedule = Schedule(len(instance.agents), tuple(blocks))
    positive_integer(schedule.rounds, "the number of rounds")
    return schedule
