"""Tables from xlsx workbooks."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..kernel.errors import InputError, brief
from .numerals import looks_numeric
from .reading import warn
from .tables import MAX_CELLS, Cell, Table, clean

MAX_UNPACKED_BYTES = 128 * 2**20


def read_workbook(data: bytes, sheet: str | None) -> Table:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not use
            sheets = _sheets(data, sheet)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in the library
        raise InputError(
            f"not a readable xlsx workbook ({type(error).__name__}); save it again, or as CSV"
        ) from None
    if len(sheets) <= 1:
        return Table.of(next(iter(sheets.values()), []))
    numeric = [
        name for name, rows in sheets.items() if any(looks_numeric(c.text) for r in rows for c in r)
    ]
    if len(numeric) != 1:
        raise InputError(f"the workbook has the sheets {brief(list(sheets))}; choose with --sheet")
    warn(f"reading only the sheet {brief(numeric[0])}, as the others hold no numbers")
    return Table.of(sheets[numeric[0]])


def _sheets(data: bytes, wanted: str | None) -> dict[str, list[list[Cell]]]:
    import openpyxl

    if (
        sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        > MAX_UNPACKED_BYTES
    ):
        raise InputError(
            f"the workbook passes the limit of {MAX_UNPACKED_BYTES // 2**20} MiB unpacked"
        )
    # Only the second reading shows formulas that were saved without a result.
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
        for computed in (True, False)
    )
    titles = [
        s.title
        for s in values.worksheets
        if s.title == wanted or (wanted is None and s.sheet_state == "visible")
    ]
    if wanted is not None and not titles:
        raise InputError(f"no sheet {brief(wanted)}; there are {brief(values.sheetnames)}")
    sheets, budget = {}, MAX_CELLS
    for title in titles:
        rows = []
        for row in _rows(values[title], formulas[title]):
            budget -= len(row) + 1
            if budget < 0:
                raise InputError(
                    f"the workbook passes the limit of {MAX_CELLS:,} cells; shorten it"
                )
            if any(cell.text for cell in row):
                rows.append(row)
        if rows:
            sheets[title] = _padded(rows)
    return sheets


def _rows(values: Any, formulas: Any) -> Iterator[list[Cell]]:
    values.reset_dimensions()  # some programs write a wrong size, which would cut the table short
    formulas.reset_dimensions()
    for number, pair in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        row = []
        for column, (cell, formula) in enumerate(zip(*pair, strict=True), 1):
            row.append(Cell(_text(cell), number, column, type(cell.value) in (int, float)))
            if cell.value is None and formula.data_type == "f" and cell.data_type != "str":
                raise InputError(
                    f"{row[-1].place}: the formula has no saved result; open and save the workbook"
                )
        yield row


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, float) and "?/" in (cell.number_format or ""):
        shown = Fraction(value).limit_denominator(10_000)
        if abs(shown - value) <= abs(value) * 1e-14:  # the user typed a fraction, and sees one
            return str(shown)
    return "" if value is None else clean(str(value))


def _padded(rows: list[list[Cell]]) -> list[list[Cell]]:
    """A sheet stores no empty cells at the end of a row, but it is not ragged."""
    width = max(cell.column for row in rows for cell in row if cell.text)
    if width * len(rows) > MAX_CELLS:
        raise InputError(f"the sheet passes the limit of {MAX_CELLS:,} cells; shorten it")
    return [
        row[:width] + [Cell("", row[0].row, n + 1) for n in range(len(row), width)] for row in rows
    ]
