"""Instances from files and Python objects, and to files."""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, Unpack

from ..kernel.errors import InputError, brief
from ..kernel.instance import Instance, Utilities
from .atomic import FilePath, write_atomically
from .conditions import ConditionOptions, Conditions
from .constraints.applying import applied
from .constraints.gaps import banned_gaps, with_gaps_valued
from .constraints.statements import Statement, statements_in, without_stated
from .contents import by_name, table_in
from .cycles.joining import UnreadTable, joined
from .cycles.listed import are_paths, listed_tables
from .documents import read_document, read_several_sheets
from .grids.grid import Grid
from .reading import Reading, ReadingOptions, at, warn
from .tables.agent_columns import is_asked, noting
from .tables.objects import whole_matrix


def read_utilities(source: Any, **reading: Unpack[ReadingOptions]) -> dict[str, Any]:
    """Read a file as {agent: {item: value}}, with the command line's reading options.

    Several tables come as {"rounds": [table, ...]}.

    >>> read_utilities({"Ann": {"dishes": "2.5", "bins": None}}, costs=True, missing=0)
    {'Ann': {'dishes': Fraction(-5, 2), 'bins': Fraction(0, 1)}}
    """
    options = Reading(**reading)
    if statements_in(options) or options.bans_gaps:
        raise InputError("read_utilities returns values alone; give the constraints to solve")
    instance = read_instance(source, options).instance
    tables = [by_name(instance.table(table)) for table in range(len(instance.sizes))]
    return {"rounds": tables} if tables else by_name(instance)


class Found(NamedTuple):
    instance: Instance
    headings: list[str]  # the files' first lines, which may say what the instance is
    gaps: dict[str, Fraction]  # by agent, the value of those that are bans


def read_instance(source: Any, reading: Reading) -> Found:
    """The instance in files or an object."""
    if reading.says_nothing and (instance := whole_matrix(source)):
        return Found(instance, [], {})
    files = _Files(reading)
    return _finished(partial(_values_in, source, files), reading, files.headings)


def instance_of(document: Any, reading: Reading) -> Instance:
    """The instance in a grid or an object. Unlike in `read_instance`, a string is no path."""
    return _finished(partial(_in_document, document, reading), reading, []).instance


def with_conditions(instance: Instance, **conditions: Unpack[ConditionOptions]) -> Instance:
    """An instance that has none yet, with these constraints and entitlements.

    An item with copies is then listed once for each, with the same name and values.

    >>> with_conditions(Instance.from_rows([[1, 2], [2, 1]]), copies="item1=2").items
    ('item1', 'item1', 'item2')
    """
    return applied(instance, statements_in(Conditions(**conditions)), {})


class _Files:
    """Opens each file once, since it may serve several rounds, and keeps the first lines."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.headings: list[str] = []
        self.documents: dict[str, Any] = {}

    def document(self, path: FilePath) -> Any:
        if str(path) not in self.documents:
            self.documents[str(path)] = self._noted(read_document(path, self.reading))
        return self.documents[str(path)]

    def part(self, path: FilePath) -> UnreadTable:
        return UnreadTable(
            _called(path), lambda reading: _one_of_several(self.document(path), reading)
        )

    def sheets_of(self, path: FilePath) -> list[UnreadTable]:
        grid_of = read_several_sheets(path, self.reading.sheets)

        def read(name: str, reading: Reading) -> Instance:
            return _one_of_several(self._noted(grid_of(name)), reading)

        return [
            UnreadTable(f"sheet {brief(name)}", partial(read, name)) for name in self.reading.sheets
        ]

    def _noted(self, document: Any) -> Any:
        if isinstance(document, Grid):
            self.headings += [cell.text for cell in document.rows[0]]
        return document


def _called(path: FilePath) -> str:
    return "standard input" if path == "-" else str(path)


def _values_in(source: Any, files: _Files, said: Sequence[Statement]) -> Instance:
    reading = files.reading
    if isinstance(source, str | os.PathLike):
        with at(_called(source)):
            if reading.sheets[1:]:
                return _cycle(files.sheets_of(source), reading)
            return _in_document(files.document(source), reading, said, from_file=True)
    if reading.sheets[1:]:
        raise InputError("--sheet is repeated for the rounds of one workbook; give only that file")
    tables = source if are_paths(source, reading) else listed_tables(source, reading)
    if tables is None:
        return _in_document(source, reading, said)
    parts = [
        files.part(table) if isinstance(table, str | os.PathLike) else _listed_part(n, table, False)
        for n, table in enumerate(tables, 1)
    ]
    return _cycle(parts, reading)


def _in_document(
    document: Any, reading: Reading, said: Sequence[Statement], from_file: bool = False
) -> Instance:
    if (tables := listed_tables(document, reading)) is None:
        return table_in(without_stated(document, said), reading, from_file)
    parts = [_listed_part(number, table, from_file) for number, table in enumerate(tables, 1)]
    return _cycle(parts, reading)


def _listed_part(number: int, table: Any, from_file: bool) -> UnreadTable:
    return UnreadTable(f"table {number}", partial(_one_of_several, table, from_file=from_file))


def _cycle(parts: Sequence[UnreadTable], reading: Reading) -> Instance:
    if len(parts) > 1 and (reading.stream or reading.round_column is not None):
        raise InputError(
            f"{'--stream' if reading.stream else '--round-column'} makes rounds of one table, but "
            f"there are {len(parts):,} tables; leave the option out"
        )
    return joined(parts, reading)


def _one_of_several(document: Any, reading: Reading, from_file: bool = True) -> Instance:
    if isinstance(document, str):
        raise InputError(f"{brief(document)} is no table; JSON must hold the values, not a path")
    if listed_tables(document, reading) is not None:
        raise InputError('this has "rounds" of its own; give it alone, or list its tables here')
    return table_in(document, reading, from_file)


def _finished(
    values: Callable[[Sequence[Statement]], Instance], reading: Reading, headings: list[str]
) -> Found:
    """The values, with the options that concern all tables at once."""
    said = statements_in(reading)
    with noting(_asked_columns(said, reading)) as columns:
        instance = values(said)
        headings = [heading for heading in headings if not is_asked(heading)]
    if reading.stream and len(instance.items) > 1:
        instance = replace(instance, sizes=(1,) * len(instance.items))
    gaps = banned_gaps(instance) if reading.bans_gaps else []
    instance = with_gaps_valued(_as_costs(instance) if reading.costs else instance, gaps)
    worth = {instance.agents[agent]: instance.utilities[agent][item] for agent, item in gaps}
    return Found(applied(instance, said, columns, gaps), headings, worth)


def _asked_columns(said: Sequence[Statement], reading: Reading) -> Iterator[str]:
    for statement in said:
        if (column := statement.column) is None:
            continue
        with at(statement.place):
            if reading.agents is not None:
                raise InputError(
                    f"{brief(column)} is no number, and a shared list has no column that describes "
                    "the agents; give AGENT=N"
                )
            if column in (reading.names, reading.round_column):
                raise InputError(f"{brief(column)} is given to two options; choose another column")
        yield column


def _as_costs(instance: Instance) -> Instance:
    if max(map(max, instance.utilities)) <= 0 > min(map(min, instance.utilities)):
        warn("--costs turns these negative numbers into goods; leave it out if they are chores")
    burdens = tuple(tuple(-value for value in row) for row in instance.utilities)
    return replace(instance, utilities=burdens)


def save_rows(path: FilePath, utilities: Utilities) -> None:
    """Write an instance file with numbered names: a table if the path says so, or else JSON."""
    instance = Instance.from_rows(utilities)
    rows = [[str(value) for value in row] for row in utilities]
    if separator := {".csv": ",", ".tsv": "\t"}.get(os.path.splitext(path)[1].lower()):
        lines = zip(("agent", *instance.agents), (instance.items, *rows), strict=True)
        text = "\n".join(separator.join((name, *cells)) for name, cells in lines)
    else:
        text = json.dumps(rows)
    write_atomically(path, f"{text}\n".encode())
