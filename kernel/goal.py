"""Which axioms a sequence must meet, overall and in every round."""

from collections.abc import Iterable
from dataclasses import dataclass

from .errors import InputError, brief

LABELS = {"ef": "EF", "ef1": "EF1", "weak-ef1": "weak EF1", "prop": "PROP", "po": "PO"}
AXIOMS = tuple(LABELS)

AxiomNames = str | Iterable[str] | None


@dataclass(frozen=True)
class Goal:
    overall: tuple[str, ...] = ("ef", "po")
    per_round: tuple[str, ...] = ()

    @classmethod
    def parse(cls, overall: AxiomNames, per_round: AxiomNames) -> "Goal":
        """
        >>> str(Goal.parse("PO, ef", ["Weak-EF1"]))
        'EF+PO overall and weak EF1 per round'
        """
        return cls(_axioms(overall), _axioms(per_round))

    def __or__(self, other: "Goal") -> "Goal":
        return Goal.parse(self.overall + other.overall, self.per_round + other.per_round)

    def __str__(self) -> str:
        parts = [
            "+".join(LABELS[axiom] for axiom in axioms) + scope
            for axioms, scope in ((self.overall, " overall"), (self.per_round, " per round"))
            if axioms
        ]
        return " and ".join(parts) or "no axiom"

    @property
    def on_counts(self) -> tuple[str, ...]:
        """What the counts must meet. EF and PROP add up over rounds (Proposition 3)."""
        return _axioms(self.overall + tuple({"ef", "prop"}.intersection(self.per_round)))

    @property
    def on_rounds(self) -> tuple[str, ...]:
        """What each round must meet. PO passes down to the rounds (Proposition 2)."""
        return _axioms(self.per_round + tuple({"po"}.intersection(self.overall)))


def fairness_only(axioms: Iterable[str]) -> tuple[str, ...]:
    return tuple(axiom for axiom in axioms if axiom != "po")


def _axioms(names: AxiomNames) -> tuple[str, ...]:
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = [] if names is None else [names]
    found = set()
    for name in names:
        for word in name.split(",") if isinstance(name, str) else [brief(name)]:
            axiom = word.strip().lower().replace("_", "-")
            if axiom and axiom not in AXIOMS:
                raise InputError(f"{brief(word)} is not an axiom; choose from {', '.join(AXIOMS)}")
            found.add(axiom)
    return tuple(axiom for axiom in AXIOMS if axiom in found)
