"""Certificates: how they are spelled, and the gate that every answer passes."""

import hashlib
import json
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from .. import proofs_check
from ..files.atomic import FilePath, write_atomically
from ..files.keywords import names_wrong_keywords
from ..kernel.errors import InputError, InternalError, Undecided
from ..kernel.goal import SCOPES, Goal
from ..kernel.instance import Instance
from ..kernel.question import Question
from ..kernel.values import spelled
from ..proofs_check import Verdict
from ..proofs_check.reading import Invalid, Unreadable
from ..reports.blocks import Lines, Report
from ..reports.shown import Shown

Json = dict[str, Any]

CHECKED = "a checked certificate"

_FIELDS_OF_VERSION_3 = frozenset({"tables", "constraints", "entitlements", "maximize"})
_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


@dataclass(frozen=True, repr=False)
class Certificate(Shown):
    """A claim with its proof, as the bytes that the checker has accepted."""

    data: bytes

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    def to_dict(self) -> Json:
        document: Json = json.loads(self.data)
        return document

    def save(self, path: FilePath) -> None:
        write_atomically(path, self.data)

    def _gist(self) -> str:
        return f"SHA-256 {self.sha256[:12]}..., {len(self.data):,} bytes"

    def _report(self) -> Report:
        # Anyone can wrap bytes in this class, so only the checker may call them valid.
        return [Lines(str(check(self)).split("\n"))]


def cited_hash(sha256: str | None) -> str | None:
    try:
        return None if sha256 is None else proofs_check.read_hash(sha256)
    except ValueError as error:
        raise InputError(str(error)) from None


@names_wrong_keywords
def check(certificate: FilePath | Certificate | Json, *, sha256: str | None = None) -> Verdict:
    """Check a certificate without any solver. The verdict is false, with a reason, if invalid.

    With `sha256` it is also false unless the file has this hash.
    """
    cited = cited_hash(sha256)
    if isinstance(certificate, Certificate):
        return proofs_check.check_bytes(certificate.data, cited)
    if isinstance(certificate, dict):
        if cited:
            raise InputError("a dict has no SHA-256; give the file, or the Certificate")
        try:
            data = json.dumps(certificate).encode()
        except (TypeError, ValueError, RecursionError) as error:
            return Verdict(False, reason=f"not JSON ({error})", readable=False)
        return replace(proofs_check.check_bytes(data), sha256=None)
    return proofs_check.check_file(certificate, cited)


def spell_goal(goal: Goal) -> Json:
    """`cumulative` shows only where it is asked, so that other goals are spelled as ever."""
    listed = {scope: list(getattr(goal, scope)) for scope in SCOPES}
    return {scope: names for scope, names in listed.items() if names or scope != "cumulative"}


def _version(claim: Json, proof: Json) -> int:
    """The lowest that can hold claim and proof, so that older copies of the checker stay useful."""
    if not _FIELDS_OF_VERSION_3.isdisjoint(claim):
        return 3
    if claim["status"] == "always":
        if "keys" in proof or "smallest_trades" in proof:
            return 3
        return max(2, Goal.parse(*map(claim.get, SCOPES)).version)
    schedules = claim.get("schedule", ()), proof.get("schedule", ()), *proof.get("schedules", ())
    if any("period" in block for schedule in schedules for block in schedule):
        return 3
    goals = (Goal.parse(*map(part.get, SCOPES)) for part in (claim, claim.get("fails")) if part)
    return max(goal.version for goal in goals)


def spell_conditions(instance: Instance) -> Json:
    """The constraints and the entitlements, each only where there are any."""
    if not (rules := instance.constraints) and not instance.entitlements:
        return {}
    constraints = {
        "at_most": list(rules.at_most),
        "at_least": list(rules.at_least),
        "balanced": rules.balanced,
        "cannot": [list(cell) for cell in sorted(rules.cannot)],
        "groups": [{"items": list(items), "at_most": most} for items, most in rules.groups],
        "leftover": rules.leftover,
    }
    fields = {
        "constraints": {name: given for name, given in constraints.items() if given},
        "entitlements": list(map(str, instance.entitlements)),
    }
    return {name: given for name, given in fields.items() if given}


def spell_best(question: Question, value: Fraction | None) -> Json:
    """The best factor or the optimum. A "none" has neither, and says nothing of an objective."""
    if value is None:
        return {}
    if question.maximize:
        return {"maximize": question.maximize, "optimum": spelled(value)}
    return {"factor": str(value)}


def spell_claim(question: Question, status: str, best: Fraction | None = None) -> Json:
    instance, rounds = question.instance, question.rounds
    return {
        "agents": list(instance.agents),
        "items": list(instance.items),
        **({"tables": list(instance.sizes)} if instance.sizes else {}),
        "utilities": [[str(value) for value in row] for row in instance.utilities],
        **spell_conditions(instance),
        "rounds": {"from": rounds, "step": question.step} if question.step else rounds,
        **spell_goal(question.goal),
        **spell_best(question, best),
        "status": status,
    }


def certify(claim: Json, proof: Json) -> Certificate:
    """The only way to a Certificate: the checker accepts the very bytes that will be saved."""
    try:
        # The claim gets a line per field, for people; the proof can be long, so it gets one line.
        fields = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in claim.items())
        text = (
            f'{{"format": "{proofs_check.FORMAT}", "version": {_version(claim, proof)},\n'
            f'"claim": {{\n{fields}\n}},\n'
            f'"proof": {_compact(proof)}}}\n'
        )
    except ValueError:
        raise Undecided("a proof was found, but its numbers pass the limit on digits") from None
    try:
        proofs_check.proved_claim(data := text.encode())
    except Unreadable as error:
        raise Undecided(f"a proof was found, but {error}") from None
    except Invalid as error:
        raise InternalError(f"our checker rejects our proof: {error}") from None
    return Certificate(data)
