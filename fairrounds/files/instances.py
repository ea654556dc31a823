"""Instances from files."""

import csv
import io
import os
from typing import Any

from ..kernel.errors import InputError
from ..kernel.instance import Instance
from ..kernel.values import exact
from .objects import at, instance_from_object
from .text import decode, parse_json, read_bytes


def as_instance(source: Any) -> Instance:
    """The instance in a file or in a Python object."""
    if isinstance(source, Instance):
        return source
    if not isinstance(source, str | os.PathLike):
        return instance_from_object(source)
    with at(source):
        text = decode(read_bytes(source))
        if text.lstrip().startswith(("{", "[")):
            return instance_from_object(parse_json(text))
        header, *rows = [row for row in csv.reader(io.StringIO(text)) if row] or [[]]
        utilities = []
        for number, row in enumerate(rows, 2):
            with at(f"line {number}"):
                if len(row) != len(header):
                    raise InputError("the row is ragged; give one value per item")
                utilities.append(tuple(exact(cell) for cell in row[1:]))
        return Instance(tuple(row[0] for row in rows), tuple(header[1:]), tuple(utilities))
