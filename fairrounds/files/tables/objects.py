"""Instances from Python objects and JSON values."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from numbers import Real
from typing import Any

from ...kernel.errors import InputError, brief
from ...kernel.instance import Instance, numbered, require_size
from ...kernel.values import exact
from ..grids.grid import Cell
from ..grids.numerals import GAP, Numerals, is_gap
from ..reading import BANNED, Reading, at
from .agent_columns import asked_items, note_cells
from .columns import Column, columns_of, counts_from
from .doubts import doubt
from .frames import Frame, frame_of, frame_of_lists, is_flat, is_text
from .headings import means_agents, means_index, means_items
from .layouts import instance_from_columns
from .long_tables import WIDEST
from .rankings import asking_for_scores, rankings_in_columns
from .shared_lists import oriented


def whole_matrix(source: Any) -> Instance | None:
    """Rows of Python's ints, which programs most often give, and which raise no doubt."""
    if type(source) is not list or len(source) < 2 or set(map(type, source)) != {list}:
        return None
    if set(map(type, chain(*source))) != {int} or len(set(map(len, source))) > 1:
        return None
    require_size(agents := len(source), items := len(source[0]))
    try:
        rows = tuple([tuple(map(exact, row)) for row in source])
    except InputError:  # the full reader names the cell
        return None
    return Instance(numbered("agent", agents), numbered("item", items), rows)


def instance_from_object(source: Any, reading: Reading, from_file: bool = False) -> Instance:
    frame = frame_of(source, shared=reading.agents is not None)
    with asking_for_scores(_lines_of_text(source)):
        return _instance_in(frame, reading, from_file)


def columns_in_object(source: Any, reading: Reading) -> list[Column]:
    """Of a table with a column of rounds. That may be a level of the index, or an outer key."""
    if hasattr(source, "iloc") and reading.round_column in list(map(str, source.index.names)):
        source = source.reset_index(allow_duplicates=True)
    frame = frame_of(source)
    _require_rectangle(frame)
    if reading.round_column in set(frame.index or ()) - set(frame.columns or ()):
        frame = frame.transposed()
    if frame.index and counts_from(0, frame.index):
        frame = replace(frame, index=None)
    return _columns(_under_header(frame, reading))


def _lines_of_text(source: Any) -> Iterator[list[str]]:
    for row in () if is_flat(source) else frame_of_lists(source).rows:
        yield ["" if _is_missing(cell) else cell if type(cell) is str else "0" for cell in row]


def rankings_in_object(source: Any, reading: Reading) -> Instance:
    """Such as {"Uma": ["attic", "garden"], "Vik": ["garden"]}."""
    frame = frame_of_lists(source)
    width = max(map(len, frame.rows), default=0)
    frame = replace(frame, rows=[[*row, *[None] * (width - len(row))] for row in frame.rows])
    _require_rectangle(frame)
    if reading.transpose:
        frame = frame.transposed()
    frame = _under_header(frame, reading)
    if frame.columns is None and reading.names is None:
        reading = replace(reading, names="index" if frame.index else "")
    elif frame.index and all(map(str.isdecimal, frame.index)):
        frame = replace(frame, index=None)
    return rankings_in_columns(_columns(frame), reading)


def _under_header(frame: Frame, reading: Reading) -> Frame:
    if reading.header and frame.columns is None and frame.rows:
        header = [_cell(name, 0, 0).text for name in frame.rows[0]]
        return Frame(frame.index and frame.index[1:], header, frame.rows[1:])
    return frame


def _instance_in(frame: Frame, reading: Reading, from_file: bool) -> Instance:
    _require_rectangle(frame)
    frame = _under_header(frame, reading)
    if reading.names is not None or reading.skipped or _may_hold_labels(frame, from_file):
        return instance_from_columns(_columns(frame), reading, bool(frame.columns), records=True)
    reading = oriented(reading, len(frame.rows), len(frame.rows[0]) if frame.rows else 0)
    instance = _as_it_stands(frame, reading)
    # A program's own rows and dicts are meant as they are.
    if frame.exported or (from_file and frame.columns):
        doubt(instance, "", reading, {})
    return instance


def _require_rectangle(frame: Frame) -> None:
    names = frame.index or numbered("agent", len(frame.rows))
    if len(names) != len(frame.rows):
        raise InputError(f"there are {len(frame.rows)} rows for {len(names)} names; give one each")
    width = len(frame.columns or (frame.rows[0] if frame.rows else ()))
    require_size(min(len(names), 1), min(width, 1))
    for name, row in zip(names, frame.rows, strict=True):
        if len(row) != width:
            raise InputError(
                f"the row of {brief(name)} has {len(row)} values, but the first has {width}; "
                "give one value per item"
            )


def _may_hold_labels(frame: Frame, from_file: bool) -> bool:
    """Whether a column may hold names. Most objects are plain values, and are read faster so."""
    if not frame.rows:
        return False
    if any(type(cell) is str and is_text(cell) for row in frame.rows[:20] for cell in row):
        return True
    if not frame.columns or not (frame.exported or from_file):
        return False
    if frame.index is None:
        return True
    headings = frame.columns
    keyed = any(map(means_agents, headings)) and any(map(means_items, headings))
    return all(map(str.isdecimal, frame.index)) and (
        keyed or 3 <= len(headings) <= WIDEST or means_index(headings[0])
    )


def _columns(frame: Frame) -> list[Column]:
    rows = [
        [_cell(value, row, column) for column, value in enumerate(values, 1)]
        for row, values in enumerate(frame.rows, 1)
    ]
    header = [Cell(name, 0, n, in_sheet=False) for n, name in enumerate(frame.columns or (), 1)]
    columns = columns_of(header, rows)
    if frame.index is None:
        return columns
    index = [Cell(name, row, 0, in_sheet=False) for row, name in enumerate(frame.index, 1)]
    return [Column(Cell("index", 0, 0, in_sheet=False), index), *columns]


def _cell(value: object, row: int, column: int) -> Cell:
    if isinstance(value, str):
        return Cell(value.strip(), row, column, type(value) is not str, in_sheet=False)
    if _is_missing(value):
        return Cell("", row, column, in_sheet=False)
    if isinstance(value, datetime.date) or getattr(getattr(value, "dtype", 0), "kind", "") == "M":
        return Cell(str(value), row, column, in_sheet=False)
    with at(f"row {row}"):
        return Cell(str(exact(value)), row, column, True, in_sheet=False)


def _as_it_stands(frame: Frame, reading: Reading) -> Instance:
    if reading.transpose:
        frame = frame.transposed()
    agents = tuple(frame.index or numbered("agent", len(frame.rows)))
    items = tuple(frame.columns or numbered("item", len(frame.rows[0]) if frame.rows else 0))
    if reading.transpose and items == numbered("agent", len(items)):
        items = numbered("item", len(items))
    if reading.transpose and agents == numbered("item", len(agents)):
        agents = numbered("agent", len(agents))
    require_size(len(agents), len(items))
    numerals, missing = Numerals.infer((), reading.decimal, semicolons=False), reading.gap_value
    rows = frame.rows
    if asked := asked_items(items):
        for heading, n in asked.items():
            cells = (_cell(row[n], number, n + 1) for number, row in enumerate(rows, 1))
            note_cells(heading, zip(agents, cells, strict=True), numerals)
        kept = [n for n in range(len(items)) if n not in asked.values()]
        items, rows = tuple(items[n] for n in kept), [[row[n] for n in kept] for row in rows]

    def value(cell: object, agent: str, item: str) -> Fraction:
        try:
            if not _is_missing(cell):
                return numerals.read(cell) if type(cell) is str else exact(cell)
            if missing is None:
                raise InputError(f"the value is missing; {GAP}")
            return missing
        except InputError as error:
            raise InputError(f"agent {brief(agent)}, item {brief(item)}: {error}") from None

    utilities = tuple(
        tuple(value(cell, agent, item) for cell, item in zip(row, items, strict=True))
        for agent, row in zip(agents, rows, strict=True)
    )
    return Instance(agents, items, utilities)


def _is_missing(cell: object) -> bool:
    if type(cell) is int:
        return False
    if isinstance(cell, str):
        return is_gap(cell.strip())
    if isinstance(cell, Decimal):
        return cell.is_nan()
    return cell is None or cell is BANNED or (isinstance(cell, Real) and bool(cell != cell))
