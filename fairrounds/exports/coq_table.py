"""A claim about one table as a Coq theorem, with the checker that proves it."""

from collections.abc import Iterable
from typing import Any

from ..proofs_check.claim import Claim
from ..proofs_check.reading import array, field, require
from .coq_schedules import Schedules, blocks_of
from .coq_terms import (
    Translation,
    achieved,
    bracketed,
    chunked,
    comment,
    demand,
    goal,
    goal_of,
    natural,
    whole,
)


def translated(claim: Claim, proof: Any) -> Translation:
    terms, first, step = Schedules(claim), claim.first, claim.step
    wanted = f"u {goal_of(claim)}"
    exists = f"exists s, {achieved(claim, f'({first} + {step} * t)' if step else str(first))}"
    every_k = "forall t : Z, (0 <= t)%Z ->\n  " if step else ""
    if claim.status == "none":
        library, said = "Impossible", f"{every_k}~ {exists}"
        theorem = (
            f"none_every_k_sound {wanted} {first} {step}"
            if step
            else f"none_sound {wanted} {first}"
        )
        sound = f"fun u => {theorem} {terms.impossibility(proof)}"
    elif claim.status == "audit":
        require(not step, "an audit is about a single k")
        broken = [demand(scope, axiom) for scope, axioms in claim.fails.items() for axiom in axioms]
        library = "Audit"
        said = f"let s := {_played(claim.schedule)} in\n  {achieved(claim, str(first), broken)}"
        sound = (
            f"fun u blocks => audit_sound {wanted} {goal(*claim.fails.values())} {first} blocks "
            f"{terms.support(claim.schedule, proof)} {terms.witnesses(proof)}"
        )
    elif step:
        library, said = "EveryK", every_k + exists
        sound = f"fun u => every_k_sound {wanted} {first} {step} {terms.periodic(proof)}"
    else:
        library, said, schedule = "Possible", exists, field(proof, "schedule")
        sound = (
            f"fun u => exists_sound {wanted} {first} "
            f"{terms.schedule(schedule)} {terms.support(schedule, proof)}"
        )
    statement = f"let u := {_table(claim)} in\n  {said}"
    imports = "Spec", "Counts", "Certificate", library
    return Translation(statement, sound, imports, tuple(terms.sentences))


def _table(claim: Claim) -> str:
    rows = (
        f"{comment(agent)} {_in_place(map(str, row))}"
        for agent, row in zip(claim.agents, claim.utilities, strict=True)
    )
    return f"table {comment(', '.join(claim.items))} {_one_per_line(rows)}"


def _played(schedule: Any) -> str:
    blocks = (
        f"({whole(repeat)}%Z, {_in_place(map(natural, array(owners, 'a round')))}%nat)"
        for repeat, owners in blocks_of(schedule)
    )
    return f"play {_one_per_line(blocks)}"


def _one_per_line(terms: Iterable[str]) -> str:
    return _in_place(f"\n    {term}" for term in terms).replace("; \n", ";\n")


def _in_place(terms: Iterable[str]) -> str:
    """A list of any length that refers to no definition, so that the theorem shows it."""
    chunks = [bracketed(chunk) for chunk in chunked(list(terms))] or ["[]"]
    return chunks[0] if len(chunks) == 1 else f"({' ++ '.join(chunks)})"
