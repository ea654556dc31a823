"""`batch`: many questions from a JSON Lines file."""

import codecs
import hashlib
import json
from collections import Counter
from pathlib import Path

from ..files.atomic import FilePath, write_atomically
from ..files.grids.encodings import decode
from ..files.grids.text import read_bytes
from ..files.keywords import names_wrong_keywords
from ..files.reading import at, warn
from ..kernel.deadline import Deadline
from ..kernel.errors import InputError
from ..solving.progress import start_clock
from ..workers.dispatch import running
from ..workers.processes import jobs_for
from .journal import Journal
from .questions import identify
from .result import Batch
from .vetting import vetted

_JOB = "fairrounds.batching.questions:answer_line"
_MOST_BYTES = 512 * 2**20
_OUTPUTS = ("results.jsonl", "summary.json", "superseded.jsonl")


@names_wrong_keywords
def batch(
    questions: FilePath,
    out: FilePath,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = 60,
) -> Batch:
    """Answer each line of a file, on all cores or on a Dask cluster. Run it again to resume."""
    Deadline(time_limit)  # refuses a bad limit before any work
    folder, whole = Path(out), start_clock(None)
    jobs = jobs_for(jobs, scheduler)
    if Path(questions).resolve() in [(folder / name).resolve() for name in _OUTPUTS]:
        raise InputError(f"{questions}: the results would overwrite it; choose another --out")
    lines = _keyed_lines(questions)
    journal = Journal(folder)
    with journal.locked():
        done = journal.resume({key: text for key, (_, text) in lines.items()}, time_limit)
        texts = {key: text for key, (_, text) in lines.items() if key not in done}
        with running(_JOB, texts, time_limit, jobs, scheduler) as results:
            for key, sent in results:
                result, certificate = vetted(texts[key], sent)
                place = {**identify(texts[key]), "line": lines[key][0], "key": key}
                done[key] = journal.record(place | result, certificate)
                whole.report(f"{len(done):,} of {len(lines):,} questions")
        finished = Batch(
            [done[key] | {"line": number} for key, (number, _) in lines.items()], folder
        )
        journal.rewrite(finished.results)
        write_atomically(folder / "summary.json", f"{json.dumps(finished.to_dict())}\n".encode())
    for note in dict.fromkeys(note for r in finished.results for note in r.get("warnings", ())):
        warn(f"{questions}: {note}")
    return finished


def _keyed_lines(path: FilePath) -> dict[str, tuple[int, str]]:
    """Each line's number and text, under a key that follows its content and not its place."""
    with at(path):
        data = read_bytes(path, _MOST_BYTES)
        if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:2]:
            data = decode(data).encode()
        lines: dict[str, tuple[int, str]] = {}
        seen: Counter[bytes] = Counter()
        for number, raw in enumerate(data.splitlines(), 1):
            if line := raw.removeprefix(codecs.BOM_UTF8).strip():
                seen[line] += 1
                key = hashlib.sha256(b"%d %s" % (seen[line], line)).hexdigest()[:16]
                # A byte that is not UTF-8 survives as a surrogate, and fails only its own line.
                lines[key] = number, line.decode(errors="surrogateescape")
        if not lines:
            raise InputError("the file is empty; give one JSON object a line")
    return lines
