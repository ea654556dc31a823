"""Finding the names and the values in a table of utilities."""

import re
from collections.abc import Sequence
from fractions import Fraction

from ..kernel.errors import InputError, brief
from ..kernel.instance import Instance, numbered, require_size
from .numerals import Numerals, looks_numeric
from .reading import Reading, warn
from .tables import Cell, Table

# Words in the corner that show it to be a heading, even if the names beside it are numbers.
_HEADINGS = "agent name person people player student rater user member who id item good chore task"


def instance_from_table(table: Table, reading: Reading, missing: Fraction | None) -> Instance:
    rows = table.below(_first_row_after_title(table.rows))
    bare = looks_numeric(rows[0][0].text)
    if not bare:
        _require_clear_headings(rows)
    if reading.transpose:
        rows = [list(column) for column in zip(*rows, strict=True)]
    last_agent, last_item = rows[-1][0], rows[0][-1]
    if bare:
        agents, items = numbered("agent", len(rows)), numbered("item", len(rows[0]))
    else:
        agents, items = _names([row[0] for row in rows[1:]], "agent"), _names(rows[0][1:], "item")
        rows = [row[1:] for row in rows[1:]]
    require_size(len(agents), len(items))
    typed = (cell.text for row in rows for cell in row if not cell.stored_as_number)
    numerals = Numerals.infer(typed, reading.decimal, table.semicolons)

    def value(cell: Cell, agent: str, item: str) -> Fraction:
        try:
            if cell.text:
                return (Numerals() if cell.stored_as_number else numerals).read(cell.text)
            if missing is None:
                raise InputError("the cell is empty; fill it in, or use --missing 0")
            return missing
        except InputError as error:
            raise InputError(f"{cell.place}, {brief(agent)} on {brief(item)}: {error}") from None

    utilities = tuple(
        tuple(value(cell, agent, item) for cell, item in zip(row, items, strict=True))
        for agent, row in zip(agents, rows, strict=True)
    )
    _refuse_total(last_agent, list(zip(*utilities, strict=True)), "agent")
    _refuse_total(last_item, utilities, "item")
    return Instance(agents, items, utilities)


def _first_row_after_title(rows: Sequence[Sequence[Cell]]) -> int:
    def words(row: Sequence[Cell]) -> int:
        return sum(bool(cell.text) and not looks_numeric(cell.text) for cell in row)

    def filled(row: Sequence[Cell]) -> int:
        return sum(bool(cell.text) for cell in row)

    # A title is a lone text, unless that is the whole header of a table with one item.
    start = 0
    while start + 1 < len(rows) and filled(rows[start]) == words(rows[start]) == 1:
        if not rows[start][0].text and filled(rows[start + 1]) == 2 and words(rows[start + 1]) < 2:
            break
        start += 1
    # Longer notes are skipped only down to a wider row of words, which no row of values is.
    for number in range(start + 1, min(len(rows) - 1, start + 20)):
        above = max(map(filled, rows[start:number]))
        wider = filled(rows[number][1:]) >= above and filled(rows[number + 1]) > above
        all_words = words(rows[number]) == filled(rows[number])
        if (
            wider
            and all_words
            and (len(rows[number]) > len(rows[start]) or above + 1 < len(rows[number]))
        ):
            return number
    return start


def _require_clear_headings(rows: Sequence[Sequence[Cell]]) -> None:
    """Taking a line of values for names would lose an agent or an item without a word."""
    corner = rows[0][0]
    words = {word.removesuffix("s") for word in re.findall(r"[^\W_]+", corner.text.lower())}
    if not words or (words & set(_HEADINGS.split()) and not re.search(r"\d", corner.text)):
        return
    for line, cells in (("row", rows[0][1:]), ("column", [row[0] for row in rows[1:]])):
        if any(cell.text for cell in cells) and all(looks_numeric(c.text) for c in cells if c.text):
            raise InputError(
                f"{corner.place}: the first {line} holds numbers, which may be names or values; "
                f"add a {line} of names, or write 'agent' in this cell if they are names"
            )


def _names(cells: Sequence[Cell], kind: str) -> tuple[str, ...]:
    seen: dict[str, Cell] = {}
    for cell in cells:
        if not cell.text:
            raise InputError(f"{cell.place}: the {kind} has no name; give it one")
        if seen.setdefault(cell.text, cell) is not cell:
            raise InputError(
                f"{cell.place}: the {kind} name {brief(cell.text)} is a duplicate of "
                f"{seen[cell.text].place}; rename one"
            )
    return tuple(seen)


def _refuse_total(heading: Cell, lines: Sequence[Sequence[Fraction]], kind: str) -> None:
    """A last line of sums is no agent and no item."""
    named = re.fullmatch(r"(grand )?(totals?|sums?|summe|gesamt)\W*", heading.text.lower())
    if named and all(line[-1] == sum(line[:-1]) for line in lines):
        raise InputError(
            f"{heading.place}: {brief(heading.text)} is a total, not an {kind}; remove that line"
        )
    if named:
        warn(f"{heading.place}: {brief(heading.text)} is read as an {kind}; remove it if it is not")
