"""From a file to a table of cells, or to a JSON value."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..kernel.errors import InputError
from .atomic import FilePath
from .text import decode, parse_json, read_bytes


class Cell(NamedTuple):
    text: str
    place: str


@dataclass(frozen=True)
class Table:
    rows: list[list[Cell]]

    def from_header(self, score: Callable[[list[Cell]], int]) -> list[list[Cell]]:
        start = max(range(len(self.rows)), key=lambda number: score(self.rows[number]))
        for row in self.rows[start:]:
            if len(row) != len(self.rows[start]):
                raise InputError(f"{row[0].place}: the row is ragged; give one cell per column")
        return self.rows[start:]


def read_document(path: FilePath) -> Any:
    text = decode(read_bytes(path))
    if text.lstrip().startswith(("{", "[")):
        return parse_json(text)
    lines = enumerate(csv.reader(io.StringIO(text)), 1)
    rows = [[Cell(cell, f"line {number}") for cell in row] for number, row in lines if row]
    if not rows:
        raise InputError("the file is empty; give a table or JSON")
    return Table(rows)
