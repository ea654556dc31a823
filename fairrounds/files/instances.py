"""Instances from files."""

import json
import os
from typing import Any

from ..kernel.instance import Instance, Utilities
from ..kernel.values import exact
from .atomic import FilePath, write_atomically
from .documents import Table, read_document
from .objects import at, instance_from_object


def as_instance(source: Any) -> Instance:
    """The instance in a file or in a Python object."""
    if isinstance(source, Instance):
        return source
    if not isinstance(source, str | os.PathLike):
        return instance_from_object(source)
    with at(source):
        document = read_document(source)
        if not isinstance(document, Table):
            return instance_from_object(document)
        header, *rows = document.from_header(lambda _: 0)
        utilities = []
        for row in rows:
            with at(row[0].place):
                utilities.append(tuple(exact(cell.text) for cell in row[1:]))
        agents, items = (tuple(c.text for c in cs) for cs in ([r[0] for r in rows], header[1:]))
        return Instance(agents, items, tuple(utilities))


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
