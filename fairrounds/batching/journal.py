"""The output folder of a batch, from which a killed run resumes."""

import json
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..certificate import Certificate, Json, check
from ..files.atomic import remove_drafts, write_atomically
from ..kernel.errors import InputError


class Journal:
    """results.jsonl grows a line at a time, each after its certificate is safely on disk."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.path = folder, folder / "results.jsonl"

    @contextmanager
    def locked(self) -> Iterator[None]:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with open(self.folder / ".lock", "ab") as lock:
                _lock(lock, self.folder)
                yield
        except OSError as error:
            raise InputError(
                f"{self.folder}: cannot write ({error.strerror}); choose another"
            ) from None

    def resume(self, keys: Sequence[str], seconds: float | None) -> dict[str, Json]:
        """The results that still stand. Lines about other questions move to superseded.jsonl."""
        remove_drafts(self.folder / "certificates")
        wanted = set(keys)
        standing: dict[str, Json] = {}
        others = []
        for line in self.path.read_bytes().splitlines() if self.path.exists() else ():
            result = None
            with suppress(ValueError, RecursionError):  # a kill can tear the last line
                result = json.loads(line)
            if not isinstance(result, dict) or str(result.get("key")) not in wanted:
                others.append(line + b"\n")
            elif self._stands(result, seconds):
                standing[result["key"]] = result
        if others:
            _append(self.folder / "superseded.jsonl", b"".join(others))
        self.rewrite(list(standing.values()))
        return standing

    def _stands(self, result: Json, seconds: float | None) -> bool:
        if result.get("status") == "unknown":
            allowed = result.get("time_limit")
            return isinstance(allowed, int | float) and seconds is not None and allowed >= seconds
        if result.get("status") not in ("exists", "none"):
            return False
        path = self.folder / _certificate_name(result)
        if not path.is_file():
            return False
        # The folder may have been edited since, so the hash alone proves nothing.
        saved = Certificate(path.read_bytes())
        return (
            saved.sha256 == result.get("sha256")
            and bool(check(saved))
            and saved.to_dict()["claim"]["status"] == result["status"]
        )

    def record(self, result: Json) -> Json:
        if document := result.pop("document", None):
            result["certificate"] = _certificate_name(result)
            write_atomically(self.folder / result["certificate"], document.encode())
        _append(self.path, _line(result))
        return result

    def rewrite(self, results: Sequence[Json]) -> None:
        write_atomically(self.path, b"".join(map(_line, results)))


def _certificate_name(result: Json) -> str:
    """The id only lends some letters; the key makes the name unique."""
    stem = re.sub(r"[^A-Za-z0-9]+", "-", str(result.get("id") or "")).strip("-")[:60]
    return f"certificates/{stem or 'question'}-{result['key']}.json"


def _line(result: Json) -> bytes:
    return json.dumps(result).encode() + b"\n"


def _append(path: Path, data: bytes) -> None:
    with open(path, "ab") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _lock(file: BinaryIO, folder: Path) -> None:
    with suppress(ImportError):  # Windows has no flock
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{folder}: another batch is writing here; wait for it") from None
