"""The axioms as Z3 formulas.

Either the utilities or the counts may be Z3 terms: the search leaves the counts open, and
verification leaves the utilities open. Plain numbers are integers.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add
from typing import Any

import z3

from ...kernel.axioms import AXIOMS, Axiom, Comparison, strongest
from ...kernel.deadline import Deadline

Matrix = Sequence[Sequence[Any]]


class Encoder:
    def __init__(self, utilities: Matrix, context: Any, deadline: Deadline | None = None) -> None:
        self.utilities, self.context = utilities, context
        self.deadline = deadline or Deadline()  # building a large formula takes time too
        self._truths = z3.BoolVal(False, context), z3.BoolVal(True, context)

    def all_of(self, parts: Iterable[Any]) -> Any:
        return self._joined(z3.Z3_mk_and, parts)

    def any_of(self, parts: Iterable[Any]) -> Any:
        return self._joined(z3.Z3_mk_or, parts)

    def _joined(self, connective: Any, parts: Iterable[Any]) -> Any:
        # z3.And and z3.Or spend ten times as long on coercing their arguments.
        terms = [self._truths[part] if isinstance(part, bool) else part for part in parts]
        if len(terms) < 2:
            return terms[0] if terms else self._truths[connective is z3.Z3_mk_and]
        array = (z3.Ast * len(terms))(*(term.ast for term in terms))
        return z3.BoolRef(connective(self.context.ref(), len(terms), array), self.context)

    def worth(self, agent: int, copies: Sequence[Any]) -> Any:
        self.deadline.check()
        pairs = zip(self.utilities[agent], copies, strict=True)
        terms = [value * count for value, count in pairs if not (_zero(value) or _zero(count))]
        return z3.Sum(terms) if len(terms) > 1 else terms[0] if terms else 0

    def fair(self, axioms: Sequence[str], counts: Matrix) -> Any:
        """All the axioms of the table's shape."""
        agents = range(len(counts))
        seen = [[self.worth(agent, share) for share in counts] for agent in agents]
        return self.all_of(
            self._excused(axiom, comparison, seen[comparison.agent], counts)
            for axiom in map(AXIOMS.__getitem__, strongest(axioms))
            for comparison in axiom.comparisons(len(counts))
        )

    def _excused(self, axiom: Axiom, one: Comparison, seen: Sequence[Any], counts: Matrix) -> Any:
        self.deadline.check()
        own, theirs = seen[one.agent], reduce(add, (seen[j] for j in one.rivals or [one.agent]))
        own = own * len(one.rivals) if len(one.rivals) > 1 else own
        if axiom.rule == "none":
            return own >= theirs
        ways = []
        for item, value in enumerate(self.utilities[one.agent]):
            for holder in (*one.rivals, one.agent):
                held, relief = counts[holder][item], -value if holder == one.agent else value
                no_candidate = relief < 0 if axiom.zeros and holder != one.agent else relief <= 0
                if _zero(held) or no_candidate is True:
                    continue
                enough = own + one.weight * relief >= theirs
                if axiom.rule == "some":
                    ways.append(self.all_of([held >= 1, enough]))
                else:
                    ways.append(self.any_of([held <= 0, no_candidate, enough]))
        return self.any_of([own >= theirs, *ways]) if axiom.rule == "some" else self.all_of(ways)

    def dominates(self, better: Matrix, counts: Matrix) -> Any:
        gains = [self.worth(i, better[i]) - self.worth(i, counts[i]) for i in range(len(counts))]
        return self.all_of([*(gain >= 0 for gain in gains), sum(gains) > 0])

    def lacks(self, needs: Iterable[tuple[int, int, int]], counts: Matrix) -> Any:
        """Somebody holds fewer copies than a trade takes from them."""
        return self.any_of(counts[agent][item] < copies for agent, item, copies in needs)

    def open_counts(self, name: str, rounds: int) -> tuple[Matrix, Any]:
        """Fresh counts, and the formula that they share out every item `rounds` times."""
        counts = [
            [z3.Int(f"{name}_{agent}_{item}", self.context) for item in range(len(values))]
            for agent, values in enumerate(self.utilities)
        ]
        parts = [cell >= 0 for row in counts for cell in row]
        parts += [z3.Sum(column) == rounds for column in zip(*counts, strict=True)]
        return counts, self.all_of(parts)


def _zero(term: Any) -> bool:
    return isinstance(term, int) and term == 0
