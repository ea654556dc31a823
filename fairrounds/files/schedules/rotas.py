"""Rotas: tables that name who gets each item, with a row or a column per round."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...kernel.errors import InputError, brief
from ...kernel.schedule import Block
from ..grids.grid import Cell, CellRows, Grid
from ..grids.numerals import looks_numeric, read_count
from ..reading import at, warn
from ..tables.columns import Column
from ..tables.headings import means_rounds, only_heads_rounds
from .lookup import SEARCHED_LINES, Names
from .offers import OR_LEFTOVER, Items
from .rota_notes import left_out
from .rounds import empty_rounds, hidden_rounds

_ROUND_WORD = re.compile(r"repeat|round|day|week|month|date", re.IGNORECASE)
_ITEM_WORD = re.compile(r"(item|task|chore|good|job)s?|dut(y|ies)", re.IGNORECASE)
_COUNT_WORD = re.compile(r"repe[at]\w*|times|count", re.IGNORECASE)
_ONE_COLUMN = "name a line's agents in one column, or head theirs 'person 1', 'person 2'"
# What pandas, R and people write above row numbers.
_INDEX_WORD = re.compile(r"|unnamed: \d+|index|level_\d+|x(\.\d+)?|\.\.\.\d+|#|id", re.IGNORECASE)


Lines = dict[int, int]  # the item of each column or row that has one


class _Rota(NamedTuple):
    blocks: list[Block]
    corner: str  # the heading of the column that labels the rows
    labels_name_items: bool  # as when both items and rounds are numbered
    warnings: list[str]


def read_by_item(grid: Grid, agents: Names, items: Items) -> list[Block]:
    """The rounds in the order given. The line that names the items shows which way they run."""
    attempts: list[_Rota | InputError] = []
    for read in (_with_items_as_columns, _with_items_as_rows):
        try:
            attempts.append(read(grid, agents, items))
        except InputError as error:
            attempts.append(error)
    across, down = attempts
    if isinstance(down, _Rota) and down.labels_name_items and _ROUND_WORD.fullmatch(down.corner):
        down = across
    if isinstance(down, _Rota) and (
        isinstance(across, InputError) or _ITEM_WORD.fullmatch(down.corner)
    ):
        rota, way = down, "column"
    elif isinstance(across, _Rota):
        rota, way = across, "row"
    else:
        in_a_row = max(_named(items, row) for row in grid.rows[:SEARCHED_LINES])
        in_a_column = max(_named(items, column) for column in _first_columns(grid).values())
        raise down if in_a_column > in_a_row and isinstance(down, InputError) else across
    if isinstance(across, _Rota) and isinstance(down, _Rota):
        unclear = across.blocks != down.blocks and not _ROUND_WORD.fullmatch(rota.corner)
    else:
        said = bool(_ITEM_WORD.fullmatch(rota.corner))
        unclear = rota.labels_name_items and said == (way == "row")
    if unclear:
        warn(
            f"both the rows and the columns of the rota bear items' names, and each {way} is read "
            "as a round; label the rounds 'round 1', 'round 2' and so on to settle it"
        )
    for message in rota.warnings:
        warn(message)
    return rota.blocks


def _with_items_as_columns(grid: Grid, agents: Names, items: Items) -> _Rota:
    named = [_named(items, row) for row in grid.rows[:SEARCHED_LINES]]
    header, *rows = grid.below(named.index(max(named)))
    wanted = _lines_of_items(header, items, "column", "header, or in the first column")
    others = sorted(set(range(len(header))) - set(wanted))
    columns = {number: [row[number] for row in rows] for number in others}
    label = 0  # the first column after any row numbers may have any heading
    while label in columns and _INDEX_WORD.fullmatch(header[label].text):
        label += 1
    warnings = []
    for number, cells in columns.items():
        heading = header[number]
        index = _INDEX_WORD.fullmatch(heading.text) and (
            not number or (_rise(cells) and (heading.text or number < label))
        )
        if index or _ROUND_WORD.fullmatch(heading.text):
            continue
        as_item = _name_agents(agents, items, cells)
        if number > label and _is_remark(heading, cells, agents, items):
            warnings.append(left_out(heading))
            continue
        is_misspelt = as_item and items.are_loose  # no item would be missed
        if is_misspelt or number > label or (number and (as_item or _named(items, [heading]))):
            raise _no_item(heading, items)
        as_count = all(cell.text.isdecimal() for cell in cells) and not _rise(cells)
        if as_item or as_count or _COUNT_WORD.fullmatch(heading.text):
            mend = "it is no item of the utilities" if as_item else "for counts, write 'repeat'"
            warnings.append(f"{heading.place}: {brief(heading.text)} is read as a label; {mend}")
    blocks = _blocks(header, rows, wanted, agents, items, warnings)
    _require_agents_inside(grid, blocks, agents, items)
    labels = min(label, len(header) - 1) if label in columns else 0
    corner = header[labels].text if labels in columns else ""
    return _Rota(blocks, corner, bool(_named(items, columns.get(labels, []))), warnings)


def _with_items_as_rows(grid: Grid, agents: Names, items: Items) -> _Rota:
    columns = _first_columns(grid)
    names = max(
        columns,
        key=lambda n: (
            _named(items, columns[n]),
            any(_ITEM_WORD.fullmatch(cell.text) for cell in columns[n]),
        ),
    )
    _lines_of_items(columns[names], items, "row", "first column")

    def is_body(row: Sequence[Cell]) -> bool:
        """A task that the utilities lack counts too: it must not pass for a title."""
        return _name_agents(agents, items, [cell for cell in row if cell.column > names]) or any(
            items.in_cell(cell) is not None or cell.text.lower() == "repeat"
            for cell in row
            if cell.column == names
        )

    start = next(number for number, row in enumerate(grid.rows) if is_body(row))
    headed = start > 0 and len(grid.rows[start - 1]) == len(grid.rows[start])
    lines = list(zip(*grid.below(start - headed), strict=True))
    before = [line for line in lines if line[0].column < names]
    header, *rounds = lines[len(before) :]
    wanted = _lines_of_items(header, items, "row", "first column")
    for number in sorted(set(range(headed, len(header))) - set(wanted)):
        if not _ROUND_WORD.fullmatch(header[number].text):
            raise _no_item(header[number], items)
    for line in before:
        if _name_agents(agents, items, [line[number] for number in wanted]):
            raise InputError(f"{line[0].place}: a round stands before the items' names; move it")
    warnings: list[str] = []
    labels = [line[0] for line in rounds if headed]
    if items.are_loose and not (labels[1:] and _label_rounds(labels)):
        for line in before:
            _doubt_ignored(columns[line[0].column], headed, len(rounds), warnings)
    blocks = _blocks(header, rounds, wanted, agents, items, warnings)
    _require_agents_inside(grid, blocks, agents, items)
    return _Rota(blocks, header[0].text if headed else "", bool(_named(items, labels)), warnings)


def _label_rounds(cells: Sequence[Cell]) -> bool:
    return Column(cells[0], cells).has_dates or _rise(cells) or means_rounds(cells[0].text)


def _doubt_ignored(cells: Sequence[Cell], headed: bool, rounds: int, warnings: list[str]) -> None:
    """A column before the items may give each line its round, as in a list of assignments."""
    top = next((n for n, cell in enumerate(cells) if only_heads_rounds(cell.text)), 0)
    column = Column(cells[top], cells[top + headed :])
    place = column.heading.place
    if column.varies and (means_rounds(column.heading.text) or column.has_dates):
        raise InputError(f"{place}: this gives each line a round; {_ONE_COLUMN}")
    if rounds > 1 and only_heads_rounds(column.heading.text):
        warnings.append(f"{place}: each column of agents is read as a round; if not, {_ONE_COLUMN}")
    if column.varies and rounds == 1:
        warnings.append(
            f"{place}: all lines are read as one round; if this column tells several apart, "
            "head it 'round'"
        )


def _require_agents_inside(grid: Grid, blocks: list[Block], agents: Names, items: Items) -> None:
    """With leftovers, a line of items above blank ones is a rota too. Agents show it is not."""
    if all(owner == items.nobody for block in blocks for owner in block.period[0]):
        for cell in (cell for row in grid.rows for cell in row if agents.are_in(cell.text)):
            if not items.resembles(cell.text) and not cell.text.isdecimal():
                raise InputError(f"{cell.place}: {brief(cell.text)} stands under no item; move it")


def _blocks(
    header: Sequence[Cell],
    rounds: CellRows,
    wanted: Lines,
    agents: Names,
    items: Items,
    warnings: list[str],
) -> list[Block]:
    if not rounds:
        raise InputError("the schedule has no rounds; give at least one")
    others = sorted(set(range(len(header))) - set(wanted))
    repeats = [number for number in others if header[number].text.lower() == "repeat"][:1]
    blocks = []
    for played, line in enumerate(rounds):
        given: dict[int, list[int]] = {}
        for number, item in wanted.items():
            given.setdefault(item, []).extend(items.takers(line[number], agents, items.change))
        called = f"round {played + 1}, at {line[0].place}"
        repeat = _repeat(line[repeats[0]]) if repeats else 1
        with at(called):
            items.require_whole_cycles(repeat, 1)
        blocks.append(Block.plain(repeat, items.owners(played, given, called)))
    warnings += empty_rounds([line[0] for line in rounds], blocks, items)
    if hidden := [line for line in rounds if all(cell.hidden for cell in line)]:
        warnings.append(hidden_rounds(hidden[0][0], len(hidden), len(rounds)))
    return blocks


def _repeat(cell: Cell) -> int:
    with at(cell.place):
        return read_count(cell.text, "repeat")


def _is_left_blank(cell: Cell, agents: Names, items: Items) -> bool:
    """As it is where a round lacks the item, or nobody gets it."""
    return (items.change or items.are_loose) and agents.is_blank((cell.covered_by or cell).text)


def _lines_of_items(header: Sequence[Cell], items: Items, line: str, where: str) -> Lines:
    """Leftovers need no line, nor do the items of later tables, as the rota may end before them."""
    lines: dict[int | None, list[int]] = {}
    for number, cell in enumerate(header):
        lines.setdefault(items.in_cell(cell), []).append(number)
    found = {item: lines[item] for item in range(items.size) if item in lines}
    for name in () if items.leftover and found else items.offered(0):
        if items.numbers[name] not in found:
            mend = f"name the items in the {where}" + OR_LEFTOVER * bool(found)
            raise InputError(f"no {line} for the item {brief(name)}; {mend}")
    return {n: item for item, numbers in found.items() for n in numbers[-items.count(item) :]}


def _first_columns(grid: Grid) -> dict[int, list[Cell]]:
    columns: dict[int, list[Cell]] = {}
    for row in grid.rows:
        for cell in row[:SEARCHED_LINES]:
            columns.setdefault(cell.column, []).append(cell)
    return columns


def _named(items: Items, cells: Iterable[Cell]) -> int:
    return len({items.in_cell(cell) for cell in cells} - {None})


def _name_agents(agents: Names, items: Items, cells: Sequence[Cell]) -> bool:
    """Whether the cells name agents. Rising numbers label rounds, even if agents are numbered."""
    filled = [cell for cell in cells if not _is_left_blank(cell, agents, items)]
    known = (
        agents.in_cell(cell) is not None or (bool(items.copies) and agents.are_in(cell.text))
        for cell in (cell.covered_by or cell for cell in filled)
    )
    return bool(filled) and all(known) and not _rise(cells)


def _is_remark(heading: Cell, cells: Sequence[Cell], agents: Names, items: Items) -> bool:
    """A column with an agent may be a task that the utilities lack, and numbers may be counts."""
    has_agent = agents.are_in if items.copies else agents.resembles
    telling = any(has_agent(cell.text) or looks_numeric(cell.text) for cell in cells)
    return not telling and not items.resembles(heading.text)


def _rise(cells: Sequence[Cell]) -> bool:
    if not all(re.fullmatch(r"[0-9]{1,18}", cell.text) for cell in cells):
        return False
    return all(int(first.text) < int(second.text) for first, second in pairwise(cells))


def _no_item(cell: Cell, items: Items) -> InputError:
    mend = "remove it" + ", or ask for its copies with --copies" * items.resembles(cell.text)
    return InputError(f"{cell.place}: {brief(cell.text)} is no item, or a duplicate; {mend}")
