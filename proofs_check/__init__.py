"""The certificate checker: standard library only, no solver, no float, no code of the search.

Reading order: `reading`, `tables`, `axioms`, `constraints`, `model`, `claim`, `bundles`, `best`,
`ledger`, `system`, `refutation`, then `impossible` for "none" and `weights` and `schedules` for the
rest, which `rules` chooses between. The claim "always" has files of its own, which `always` lists.
"""

import dataclasses
import hashlib
import re
from html import escape
from os import PathLike

from .always import check_always
from .always_claim import AlwaysClaim, read_always
from .claim import VERSIONS, Claim, read_claim
from .reading import (
    MAX_BYTES,
    Fields,
    Invalid,
    Meter,
    Unreadable,
    field,
    load,
    parse,
    require_all_read,
)
from .rules import check_proof

FORMAT = "fairrounds-certificate"


@dataclasses.dataclass(frozen=True)
class Verdict:
    """True if the proof is valid. Then `claim` says in words what holds; if not, see `reason`."""

    valid: bool
    claim: str = ""
    reason: str = ""
    readable: bool = True  # False: not a certificate, or past the limits
    sha256: str | None = dataclasses.field(default=None, compare=False)  # None: no file was read

    def __bool__(self) -> bool:
        return self.valid

    def _finding(self) -> str:
        if not self.readable:
            return f"error: {self.reason}"
        return f"VALID. {self.claim}" if self.valid else f"INVALID. {self.reason}"

    def _hash_line(self) -> str:
        return f"\nSHA-256 {self.sha256}" if self.sha256 else ""

    def __str__(self) -> str:
        return self._finding() + self._hash_line()

    def __repr__(self) -> str:
        gist = self._finding().split(", given these utilities")[0]
        return f"<Verdict {gist[:120]}{'...' * (len(gist) > 120)}>"

    def _repr_html_(self) -> str:
        finding = self._finding()
        report = escape(finding[:3_000]) + "..." * (len(finding) > 3_000) + self._hash_line()
        return f'<pre style="white-space:pre-wrap;word-break:normal">{report}</pre>'

    def to_dict(self) -> dict[str, str | bool | None]:
        return dataclasses.asdict(self)


def read_hash(text: object) -> str:
    if not isinstance(text, str) or not re.fullmatch("[0-9a-fA-F]{64}", text.strip()):
        raise ValueError(f"{text!a:.80} is no SHA-256; give all 64 hexadecimal digits")
    return text.strip().lower()


def check_file(path: str | PathLike[str], cited: str | None = None) -> Verdict:
    try:
        return check_bytes(load(path), cited)
    except Unreadable as error:
        return Verdict(False, reason=str(error), readable=False)


def check_bytes(data: bytes, cited: str | None = None) -> Verdict:
    """With `cited`, as `read_hash` gives it, only the bytes of that SHA-256 can be valid."""
    if len(data) > MAX_BYTES:  # `load` stopped early, so this would not be the file's hash
        return _judge(data)
    sha256 = hashlib.sha256(data).hexdigest()
    if cited is not None and cited != sha256:
        return Verdict(False, reason=f"not the cited file, whose SHA-256 is {cited}", sha256=sha256)
    return _judge(data, sha256)


def read_version(document: object) -> int:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Unreadable(f'not a certificate: "format" must be "{FORMAT}"')
    field(document, "format")
    version = field(document, "version")
    if type(version) is not int or version not in VERSIONS:
        raise Invalid("this checker knows only versions 1 to 3")
    return version


def proved_claim(data: bytes) -> Claim | AlwaysClaim:
    """What the certificate proves. Otherwise this raises Invalid or Unreadable."""
    objects: list[Fields] = []
    document = parse(data, objects)
    version = read_version(document)
    raw = field(document, "claim")
    claim: Claim | AlwaysClaim
    if version > 1 and isinstance(raw, dict) and raw.get("status") == "always":
        claim = read_always(raw, version)
        check_always(claim, field(document, "proof"), Meter(), version)
    else:
        claim = read_claim(raw, version)
        check_proof(claim, field(document, "proof"), Meter())
    require_all_read(objects)
    return claim


def _judge(data: bytes, sha256: str | None = None) -> Verdict:
    try:
        claim = proved_claim(data)
        words = claim.in_words() if isinstance(claim, Claim) else f"{claim.statement()}."
    except Invalid as error:
        return Verdict(False, reason=str(error), sha256=sha256)
    except Unreadable as error:
        return Verdict(False, reason=str(error), readable=False, sha256=sha256)
    return Verdict(True, claim=words, sha256=sha256)
