"""A duty's several people, in columns such as "person 1" and "person 2", as one column."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ..grids.grid import Cell, CellRows, Grid
from ..tables.headings import means_people, means_role, only_heads_rounds
from .lookup import SEARCHED_LINES, Names
from .offers import Items


def with_seats_joined(grid: Grid, agents: Names, items: Items) -> Grid:
    """Otherwise each of those columns could pass for a round that leaves something over."""
    for number, row in enumerate(grid.rows[:SEARCHED_LINES] if items.are_loose else ()):
        if any(agents.are_in(cell.text) or items.are_in(cell.text) for cell in row):
            break
        below = grid.rows[number + 1 :]
        if len(seats := [c for c in _seats_in(row) if _may_name_agents(c, below, agents)]) > 1:
            header = [cell for cell in row if cell.column not in seats[1:]]
            body = (_joined(line, seats, agents) for line in below)
            return replace(grid, rows=[*grid.rows[:number], header, *body])
    return grid


def _seats_in(header: Sequence[Cell]) -> list[int]:
    """Headings like "first" and "second" may as well be rounds, unless those have a column."""
    has_rounds = any(only_heads_rounds(cell.text) for cell in header)
    return [
        cell.column
        for cell in header
        if means_role(cell.text) and (has_rounds or means_people(cell.text))
    ]


def _may_name_agents(column: int, rows: CellRows, agents: Names) -> bool:
    """A column headed "staff" may hold their numbers instead."""
    cells = [cell for row in rows for cell in row if cell.column == column]
    return agents.are_in_most(cells) or all(agents.is_blank(cell.text) for cell in cells)


def _joined(line: Sequence[Cell], seats: Collection[int], agents: Names) -> list[Cell]:
    if not (places := [n for n, cell in enumerate(line) if cell.column in seats]):
        return list(line)
    own = dict.fromkeys(line[n].covered_by or line[n] for n in places)  # a merged cell counts once
    text = " & ".join(cell.text for cell in own if agents.all_in(cell))  # a fault names its cell
    joined = line[places[0]]._replace(text=text, covered_by=None)
    return [joined if n == places[0] else c for n, c in enumerate(line) if n not in places[1:]]
