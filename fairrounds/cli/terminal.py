"""Output, in which users' text cannot move the cursor or become markup."""

import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..kernel.deadline import Deadline
from ..proofs_check.claim import printable


def say(*lines: str) -> None:
    _write("".join(f"{printable(line)}\n" for line in lines))


def complain(line: str) -> None:
    print(printable(line), file=sys.stderr)


def say_json(document: object) -> None:
    _write(json.dumps(document, indent=2) + "\n")


def _write(text: str) -> None:
    try:
        print(text, end="", flush=True)
    except BrokenPipeError:  # the reader left, as `head` does, but files must still be saved
        drop_output()


def drop_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def table(rows: Sequence[Sequence[str]], left: int = 1) -> list[str]:
    """Aligned lines: the first `left` columns to the left, the others to the right."""
    from rich.cells import cell_len

    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def padded(column: int, cell: str) -> str:
        room = " " * (widths[column] - cell_len(cell))
        return cell + room if column < left else room + cell

    return [
        ("  " + "  ".join(padded(*entry) for entry in enumerate(row))).rstrip() for row in cells
    ]


@contextmanager
def progress(seconds: float | None) -> Iterator[Deadline]:
    """A deadline whose reports show on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield Deadline(seconds)
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as display:
        task = display.add_task("searching (Ctrl-C stops)")
        yield Deadline(seconds, lambda stage: display.update(task, description=printable(stage)))
