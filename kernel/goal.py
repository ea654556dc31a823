"""Which axioms a sequence must meet, overall, in every round, and after every round."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from .axiom_names import axioms_in
from .axioms import AXIOMS, EFFICIENCY, efficiency, in_order, is_best, plain
from .errors import InputError, brief
from .values import spelled

SCOPES = {"overall": "overall", "per_round": "per round", "cumulative": "after every round"}

AxiomNames = str | Iterable[str] | None


@dataclass(frozen=True)
class Goal:
    overall: tuple[str, ...] = ("ef", "po")
    per_round: tuple[str, ...] = ()
    cumulative: tuple[str, ...] = ()

    @classmethod
    def parse(
        cls, overall: AxiomNames, per_round: AxiomNames, cumulative: AxiomNames = None
    ) -> "Goal":
        """
        >>> str(Goal.parse("PO, ef", ["Weak-EF1"]))
        'EF+PO overall and weak EF1 per round'
        """
        return _shared(_axioms(overall), _axioms(per_round), _axioms(cumulative))

    @classmethod
    def of(cls, pairs: Iterable[tuple[str, str]]) -> "Goal":
        listed = list(pairs)
        return _shared(*(in_order(name for where, name in listed if where == s) for s in SCOPES))

    @cached_property
    def pairs(self) -> tuple[tuple[str, str], ...]:
        """Each scope with each of its axioms."""
        return tuple((scope, name) for scope in SCOPES for name in getattr(self, scope))

    @cached_property
    def best(self) -> tuple[tuple[str, str], ...]:
        """The pairs that ask for the best factor. A question has at most one."""
        return tuple((scope, name) for scope, name in self.pairs if is_best(name))

    def at(self, factor: Fraction) -> "Goal":
        """With this factor in place of the best."""
        return Goal.of(
            (s, f"{plain(n)}@{spelled(factor)}" if is_best(n) else n) for s, n in self.pairs
        )

    def __or__(self, other: "Goal") -> "Goal":
        return Goal.of(self.pairs + other.pairs)

    def __str__(self) -> str:
        parts = [
            "+".join(AXIOMS[name].label for name in names) + f" {words}"
            for scope, words in SCOPES.items()
            if (names := getattr(self, scope))
        ]
        return " and ".join(parts) or "no axiom"

    @cached_property
    def version(self) -> int:
        """The first certificate format that can hold it."""
        return max([2 if self.cumulative else 1, *(AXIOMS[name].version for _, name in self.pairs)])

    @cached_property
    def efficiency(self) -> str:
        """Of the whole. It passes down to rounds and prefixes (Proposition 2), but not up."""
        return efficiency(self.overall + self.cumulative)

    @property
    def _efficiency(self) -> tuple[str, ...]:
        return (self.efficiency,) if self.efficiency else ()

    @cached_property
    def ordered(self) -> tuple[str, ...]:
        """The axioms for which the order of the rounds matters."""
        return tuple(name for name in self.cumulative if name not in EFFICIENCY)

    @cached_property
    def on_prefixes(self) -> tuple[str, ...]:
        """What the counts of any first rounds must meet."""
        summed = (name for name in self.per_round if AXIOMS[name].adds_up)
        return in_order([*self.cumulative, *summed, *self._efficiency])

    @cached_property
    def on_counts(self) -> tuple[str, ...]:
        """What the counts of the whole must meet."""
        return in_order(self.overall + self.on_prefixes)

    @cached_property
    def on_rounds(self) -> tuple[str, ...]:
        """What each round must meet."""
        return in_order(self.per_round + self._efficiency)

    @cached_property
    def for_prefix(self) -> "Goal":
        """The goal that the first rounds of a sequence meet, taken as a sequence."""
        return Goal(self._efficiency, self.per_round, self.cumulative)

    def require_fixed_factors(self) -> None:
        for _, name in self.best:
            raise InputError(
                f"{name} is only for solve, batch and audit; give a factor, as in "
                f"{plain(name)}@3/4 for goods or {plain(name)}@4/3 for chores"
            )

    def require_defined(
        self, has_goods: bool, has_chores: bool, is_weighted: bool, may_optimise: bool = False
    ) -> None:
        if not may_optimise:
            self.require_fixed_factors()
        for _, name in self.pairs:
            axiom = AXIOMS[name]
            if axiom.zeros and has_chores:
                raise InputError(
                    f"{plain(name)} is for goods only, as the literature disagrees on it where a "
                    "value is negative; use efx"
                )
            if axiom.ranked and (has_chores or is_weighted):
                needed = "is for goods only" if has_chores else "needs equal entitlements"
                raise InputError(f"{name} {needed}; use ef1")
            if "@" in name:
                _require_factor(name, has_goods, has_chores)


_shared = lru_cache(maxsize=1_024)(Goal)  # so that equal goals work out their properties once


def _require_factor(name: str, has_goods: bool, has_chores: bool) -> None:
    factor = AXIOMS[name].factor
    if has_goods and has_chores:
        raise InputError(
            f"{name} needs only goods or only chores, but here values are above and below 0; "
            f"use {plain(name)}"
        )
    if has_chores and factor < 1:
        inverse = f", as in {plain(name)}@{1 / factor}" if factor > 0 else ""
        raise InputError(f"{name}: for chores, a factor bounds her cost and is 1 or more{inverse}")
    if not has_chores and not 0 <= factor <= 1:
        raise InputError(f"{name}: for goods, a factor is from 0 to 1")


def _axioms(names: AxiomNames) -> tuple[str, ...]:
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = [] if names is None else [names]
    return _axioms_named(*[name if isinstance(name, str) else brief(name) for name in names])


@lru_cache(maxsize=1_024)
def _axioms_named(*texts: str) -> tuple[str, ...]:
    return in_order(name for text in texts for name in axioms_in(text))
