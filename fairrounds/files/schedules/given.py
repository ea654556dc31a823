"""Schedules that someone else made: our JSON, a list of rounds, or a rota."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import cycle
from typing import Any

from ...kernel.errors import InputError, brief
from ...kernel.instance import Instance
from ...kernel.schedule import Block, Owners, Schedule, bundles
from ...kernel.values import positive_integer
from ...proofs_check.bundles import read_schedule
from ...proofs_check.claim import read_claim
from ...proofs_check.reading import Invalid, Unreadable, field
from ..documents import read_document
from ..grids.grid import Grid
from ..grids.numerals import read_count
from ..reading import Reading, at
from .assignments import is_headed_as_assignments, read_by_assignment
from .lookup import Names
from .offers import ONCE, OR_LEFTOVER, Items
from .people import read_by_person
from .rota_notes import without_notes
from .rotas import read_by_item
from .seats import with_seats_joined


def as_schedule(source: Any, instance: Instance, encoding: str | None = None) -> Schedule:
    """The schedule in a file or a Python object, with its rounds in the order given."""
    if not isinstance(source, str | os.PathLike):
        return schedule_from_object(source, instance)
    with at(source):
        document = read_document(source, Reading(encoding=encoding))
        if isinstance(document, Grid):
            return _whole(_read_rota(document, instance), instance)
        return schedule_from_object(document, instance)


def _read_rota(table: Grid, instance: Instance) -> list[Block]:
    agents, items = Names("agent", instance.agents), Items(instance)
    table = with_seats_joined(without_notes(table, agents, items), agents, items)
    exact = Names("agent", instance.agents, False), Items(instance, False)
    alike = any(map(items.resembles, instance.agents))  # only case tells agent A from item a
    if alike and is_headed_as_assignments(table, *exact):
        return read_by_assignment(table, *exact) or _in_any_layout(table, *exact)
    if alike:
        return _in_any_layout(table, *exact)
    with suppress(InputError):  # so that rounds A and B are not taken for items a and b
        return read_by_item(table, *exact)
    return _in_any_layout(table, agents, items)


def _in_any_layout(table: Grid, agents: Names, items: Items) -> list[Block]:
    try:
        return read_by_item(table, agents, items)
    except InputError:
        blocks = read_by_assignment(table, agents, items) or read_by_person(table, agents, items)
        if blocks is None:
            raise
        return blocks


def schedule_from_object(source: Any, instance: Instance) -> Schedule:
    source = getattr(source, "schedule", source)
    if isinstance(source, Mapping):
        source = _of_certificate(source) if "claim" in source else source.get("schedule")
    if not isinstance(source, Iterable) or isinstance(source, str | bytes | Mapping):
        raise InputError("no schedule found; give a list of rounds, or the output of solve --json")
    agents, items = Names("agent", instance.agents), Items(instance)
    blocks, played = [], 0
    for entry in source:
        with at(f"round {played + 1}"):
            repeat, entries = _repeat_and_period(entry)
            items.require_whole_cycles(repeat, len(entries))
        period = []
        for number, one in enumerate(entries, played + 1):
            with at(f"round {number}"):
                period.append(_owners(one, number - 1, agents, items))
        blocks.append(Block(repeat, tuple(period)))
        played += blocks[-1].rounds
    return _whole(blocks, instance)


def _repeat_and_period(entry: Any) -> tuple[int, list[Any]]:
    """An agent may be called "bundles" or "period"; she then has a list of items, not of rounds."""
    if not isinstance(entry, Mapping):
        return 1, [entry]
    period = entry.get("period")
    is_period = isinstance(period, list | tuple) and (
        any(isinstance(one, Mapping | list | tuple) for one in period)
        or isinstance(entry.get("repeat"), int)
    )
    if not is_period and not isinstance(entry.get("bundles"), Mapping):
        return 1, [entry]
    if is_period and "bundles" in entry:
        raise InputError('a block has both "bundles" and "period"; give one of them')
    if is_period and not period:
        raise InputError("a period has no rounds; give at least one")
    repeat = read_count(entry.get("repeat", 1), "repeat")
    return repeat, list(entry["period"]) if is_period else [entry["bundles"]]


def _of_certificate(document: Mapping[str, Any]) -> list[Any] | None:
    """Its schedule by names, which may stand in another order in the instance."""
    if isinstance(document["claim"], Mapping) and document["claim"].get("status") == "always":
        raise InputError(
            'an "always" certificate has no one schedule, as that depends on the utilities; '
            "run solve on your table, and give its certificate"
        )
    try:
        claim = read_claim(document["claim"])
        raw = (
            claim.schedule if claim.status == "audit" else field(document.get("proof"), "schedule")
        )
        read_schedule(claim, raw)
    except (Invalid, Unreadable) as error:
        raise InputError(f"no schedule found in this certificate ({error})") from None

    firsts = cycle(claim.model.tables.starts[:-1])

    def named(owners: Owners) -> dict[str, list[str]]:
        held = zip(claim.agents, bundles(owners, claim.holders, next(firsts)), strict=False)
        return {agent: [claim.items[item] for item in items] for agent, items in held}

    periods = (block["period"] if "period" in block else [block["owners"]] for block in raw)
    return [
        {"repeat": block["repeat"], "period": list(map(named, period))}
        for block, period in zip(raw, periods, strict=True)
    ]


def _owners(entry: Any, played: int, agents: Names, items: Items) -> Owners:
    if isinstance(entry, Mapping):
        holders, shares = agents.find_all(list(entry)), list(entry.values())
        if len(set(holders)) < len(holders):
            raise InputError(f"an agent is named twice in {brief(list(entry))}; name each once")
    else:
        shares = _collection(entry, "a round")
        holders = list(range(len(shares)))
        if len(shares) != agents.size:
            raise InputError(f"{len(shares)} bundles for {agents.size} agents; give one each")
    shares = [_collection(bundle, "a bundle") for bundle in shares]
    given = items.find_in_round(played, [item for bundle in shares for item in bundle])
    takers = [holder for holder, bundle in zip(holders, shares, strict=True) for _ in bundle]
    by_item: dict[int, list[int]] = {}
    for item, taker in zip(given, takers, strict=True):
        by_item.setdefault(item, []).append(taker)
    for item in dict.fromkeys(items.numbers[name] for name in items.offered(played)):
        times, count = len(by_item.get(item, ())), items.count(item)
        if times > count or (times < count and not items.leftover):
            mend = f"give out all {count} copies" if count > 1 else ONCE
            mend = items.too_often(item, times) if times > count else mend + OR_LEFTOVER
            told = f"{times} time{'s' * (times != 1)}"
            raise InputError(f"{brief(items.names[item])} is given out {told}; {mend}")
    return items.owners(played, by_item, "this round")


def _collection(value: Any, what: str) -> list[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | Mapping):
        raise InputError(f"{what} is {brief(value)}; give a list")
    return list(value)


def _whole(blocks: list[Block], instance: Instance) -> Schedule:
    if not blocks:
        raise InputError("the schedule has no rounds; give at least one")
    schedule = Schedule(instance.holders, tuple(blocks), instance.sizes)
    positive_integer(schedule.rounds, "the number of rounds")
    return schedule
