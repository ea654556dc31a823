"""Schedules that someone else made: our JSON, a list of rounds, or a table of rounds by items."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..kernel.errors import InputError, brief
from ..kernel.instance import Instance
from ..kernel.schedule import Block, Owners, Schedule
from ..kernel.values import exact, positive_integer
from .documents import Table, read_document
from .objects import at


def as_schedule(source: Any, instance: Instance) -> Schedule:
    """The schedule in a file or a Python object, with its rounds in the order given."""
    if not isinstance(source, str | os.PathLike):
        return schedule_from_object(source, instance)
    with at(source):
        document = read_document(source)
        if isinstance(document, Table):
            return _from_table(document, instance)
        return schedule_from_object(document, instance)


class _Names:
    """Finds agents or items by name, or else by their index from 0."""

    def __init__(self, kind: str, names: Sequence[str]) -> None:
        self.kind, self.size = kind, len(names)
        self.numbers = {name: number for number, name in enumerate(names)}
        self.indices = {str(number): number for number in range(self.size)}

    def find_all(self, keys: Sequence[Any]) -> list[int]:
        # One reading for all the keys: names 1 and 2 must not be mixed up with indices 0 and 1.
        texts = [str(key) if isinstance(key, str) else brief(key) for key in map(_plain, keys)]
        for reading in (self.numbers, self.indices):
            if all(text in reading for text in texts):
                return [reading[text] for text in texts]
        unnamed = [text for text in texts if text not in self.numbers]
        unknown = next((text for text in unnamed if text not in self.indices), unnamed[0])
        raise InputError(f"there is no {self.kind} {brief(unknown)}; use the instance's names")


def _plain(key: Any) -> Any:
    return key.__index__() if hasattr(key, "__index__") and not isinstance(key, bool) else key


def schedule_from_object(source: Any, instance: Instance) -> Schedule:
    source = getattr(source, "schedule", source)
    if isinstance(source, Mapping):
        source = source.get("schedule")
    if not isinstance(source, Iterable) or isinstance(source, str | bytes | Mapping):
        raise InputError("no schedule found; give a list of rounds, or the output of solve --json")
    agents, items = _Names("agent", instance.agents), _Names("item", instance.items)
    blocks, played = [], 0
    for entry in source:
        with at(f"round {played + 1}"):
            repeat = 1
            if isinstance(entry, Mapping) and isinstance(entry.get("bundles"), Mapping):
                repeat, entry = positive_integer(entry.get("repeat", 1), "repeat"), entry["bundles"]
            blocks.append(Block(repeat, _owners(entry, instance, agents, items)))
            played += repeat
    return _whole(blocks, instance)


def _owners(entry: Any, instance: Instance, agents: _Names, items: _Names) -> Owners:
    if isinstance(entry, Mapping):
        holders, bundles = agents.find_all(list(entry)), list(entry.values())
    else:
        bundles = _collection(entry, "a round")
        holders = list(range(len(bundles)))
        if len(bundles) != agents.size:
            raise InputError(f"{len(bundles)} bundles for {agents.size} agents; give one each")
    bundles = [_collection(bundle, "a bundle") for bundle in bundles]
    given = items.find_all([item for bundle in bundles for item in bundle])
    takers = [holder for holder, bundle in zip(holders, bundles, strict=True) for _ in bundle]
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
    wanted = set(instance.items)

    def named(cell: Any, names: Any) -> str:
        # A spreadsheet export guards text that looks like a formula with an apostrophe.
        text: str = cell.text
        guarded = text.startswith("'") and text[1:] in names
        return text[1:] if guarded and (text not in names or _is_guarded(text[1:])) else text

    header, *rows = table.from_header(lambda row: len(wanted & {named(c, wanted) for c in row}))
    columns = {named(cell, wanted): number for number, cell in enumerate(header)}
    if absent := [item for item in instance.items if item not in columns]:
        raise InputError(f"no column for the item {brief(absent[0])}; name the items in the header")
    others = [number for number in range(len(header)) if number not in map(columns.get, wanted)]
    repeats = [number for number in others if header[number].text.lower() == "repeat"][:1]
    if strange := [number for number in others if number and number not in repeats]:
        cell = header[strange[0]]
        raise InputError(
            f"{cell.place}: {brief(cell.text)} is no item, or is there twice; remove it"
        )
    agents = _Names("agent", instance.agents)
    blocks = []
    for row in rows:
        owners = []
        for cell in (row[columns[item]] for item in instance.items):
            if (name := named(cell, agents.numbers)) not in agents.numbers:
                raise InputError(f"{cell.place}: there is no agent {brief(name)}; name one agent")
            owners.append(agents.numbers[name])
        with at(row[repeats[0] if repeats else 0].place):
            times = exact(row[repeats[0]].text) if repeats else 1
            repeat = positive_integer(
                times.numerator if times.denominator == 1 else times, "repeat"
            )
        blocks.append(Block(repeat, tuple(owners)))
    return _whole(blocks, instance)


def _is_guarded(name: str) -> bool:
    return name.startswith(tuple("=+-@\t\r\n'"))


def _whole(blocks: list[Block], instance: Instance) -> Schedule:
    if not blocks:
        raise InputError("the schedule has no rounds; give at least one")
    schedule = Schedule(len(instance.agents), tuple(blocks))
    positive_integer(schedule.rounds, "the number of rounds")
    return schedule
