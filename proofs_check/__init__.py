"""The certificate checker: standard library only, no solver, no float, no code of the search.

Reading order: `reading`, `claim`, `fairness`, `system`, `refutation`, then `impossible` for
"none" and `schedules` for the rest, which `rules` chooses between. The claim "always" has files of
its own, which `always` lists.
"""

from dataclasses import asdict, dataclass
from html import escape
from os import PathLike

from .always import check_always
from .always_claim import read_always
from .claim import VERSIONS, read_claim
from .reading import Invalid, Meter, Unreadable, field, load, parse
from .rules import check_proof

FORMAT = "fairrounds-certificate"


@dataclass(frozen=True)
class Verdict:
    """True if the proof is valid. Then `claim` says in words what holds; if not, see `reason`."""

    valid: bool
    claim: str = ""
    reason: str = ""
    readable: bool = True  # False: not a certificate, or past the limits

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if not self.readable:
            return f"error: {self.reason}"
        return f"VALID. {self.claim}" if self.valid else f"INVALID. {self.reason}"

    def __repr__(self) -> str:
        gist = str(self).split(", given these utilities")[0]
        return f"<Verdict {gist[:120]}{'...' * (len(gist) > 120)}>"

    def _repr_html_(self) -> str:
        report = escape(str(self)[:3_000]) + "..." * (len(str(self)) > 3_000)
        return f'<pre style="white-space:pre-wrap;word-break:normal">{report}</pre>'

    def to_dict(self) -> dict[str, str | bool]:
        return asdict(self)


def check_file(path: str | PathLike[str]) -> Verdict:
    try:
        return check_bytes(load(path))
    except Unreadable as error:
        return Verdict(False, reason=str(error), readable=False)


def _read_version(document: object) -> int:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise Unreadable(f'not a certificate: "format" must be "{FORMAT}"')
    version = document.get("version")
    if type(version) is not int or version not in VERSIONS:
        raise Invalid("this checker knows only versions 1 and 2")
    return version


def check_bytes(data: bytes) -> Verdict:
    try:
        document = parse(data)
        version = _read_version(document)
        raw = field(document, "claim")
        if version > 1 and isinstance(raw, dict) and raw.get("status") == "always":
            theorem = read_always(raw)
            check_always(theorem, field(document, "proof"), Meter())
            return Verdict(True, claim=f"{theorem.statement()}.")
        claim = read_claim(raw, version)
        check_proof(claim, field(document, "proof"), Meter())
    except Invalid as error:
        return Verdict(False, reason=str(error))
    except Unreadable as error:
        return Verdict(False, reason=str(error), readable=False)
    return Verdict(True, claim=claim.in_words())
