"""Instances from files and Python objects, and to files."""

import json
import os
from fractions import Fraction
from typing import Any

from ..kernel.instance import Instance, Utilities
from ..kernel.values import exact
from .atomic import FilePath, write_atomically
from .documents import read_document
from .layouts import instance_from_table
from .objects import instance_from_object
from .reading import Reading, at, warn
from .tables import Table


def read_utilities(
    source: Any,
    *,
    transpose: bool = False,
    costs: bool = False,
    missing: Any = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> dict[str, dict[str, Fraction]]:
    """Read a file as {agent: {item: value}}, with the command line's reading options.

    >>> read_utilities({"Ann": {"dishes": "2.5", "bins": None}}, costs=True, missing=0)
    {'Ann': {'dishes': Fraction(-5, 2), 'bins': Fraction(0, 1)}}
    """
    instance = as_instance(source, Reading(transpose, costs, missing, decimal, encoding, sheet))
    rows = zip(instance.agents, instance.utilities, strict=True)
    return {agent: dict(zip(instance.items, row, strict=True)) for agent, row in rows}


def as_instance(source: Any, reading: Reading | None = None) -> Instance:
    reading = reading or Reading()
    with at("--missing"):
        missing = None if reading.missing is None else exact(reading.missing)
    if isinstance(source, str | os.PathLike):
        with at("standard input" if source == "-" else source):
            document = read_document(source, reading)
            build: Any = (
                instance_from_table if isinstance(document, Table) else instance_from_object
            )
            instance: Instance = build(document, reading, missing)
    else:
        instance = instance_from_object(source, reading, missing)
    if not reading.costs:
        return instance
    if max(map(max, instance.utilities)) <= 0 > min(map(min, instance.utilities)):
        warn("--costs turns these negative numbers into goods; leave it out if they are chores")
    burdens = tuple(tuple(-value for value in row) for row in instance.utilities)
    return Instance(instance.agents, instance.items, burdens)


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
