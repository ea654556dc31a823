"""What a fairness axiom has one agent compare."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

EVERYTHING = -1  # in place of another agent: all copies together


class Standing(NamedTuple):
    """Who is compared. With `leftover` one more holder, *nobody*, is compared with no one."""

    entitlements: tuple[int, ...]  # coprime
    leftover: bool = False

    @classmethod
    def equal(cls, agents: int) -> "Standing":
        return cls((1,) * agents)


class Comparison(NamedTuple):
    """Her gap is `theirs` times the other bundle's worth to her, less `own` times her own's.

    Under EF the other bundle is one agent's, and both factors are 1. Under PROP it is everything,
    and `own` is the number of agents. Entitlements, and a factor such as 3/4, change these two.
    """

    agent: int
    other: int  # an agent, or EVERYTHING
    rivals: tuple[int, ...]  # whose goods may excuse the gap
    own: int
    theirs: int
    per_good: int  # how many times a rival's good counts against the gap
    per_chore: int  # and how many times her own chore does
    level: int | None = None  # if she counts the copies that she values this much, and no more

    @property
    def is_pair(self) -> bool:
        return self.other != EVERYTHING

    @property
    def label(self) -> tuple[int, ...]:
        """What names its rows in a certificate."""
        if self.level is not None:
            return self.agent, self.other, self.level
        return (self.agent, self.other) if self.is_pair else (self.agent,)

    def seen(self, values: Sequence[int]) -> Sequence[int]:
        """Her values, as this comparison takes them."""
        return values if self.level is None else [int(value >= self.level) for value in values]

    @property
    def factors(self) -> list[tuple[int, int]]:
        """The gap as a sum of bundles: each holder, with her bundle's factor."""
        own = self.own - self.theirs * (not self.is_pair)
        return [*((rival, self.theirs) for rival in self.rivals), (self.agent, -own)]

    def weight(self, holder: int) -> int:
        """A copy relieves the gap by its value times this."""
        return -self.per_chore if holder == self.agent else self.per_good

    def gap_in_copies(self, counts: Sequence[Sequence[int]]) -> list[int]:
        """The gap as copies of each item, for whatever values she has."""
        other = counts[self.other] if self.is_pair else map(sum, zip(*counts, strict=True))
        pairs = zip(other, counts[self.agent], strict=True)
        return [self.theirs * theirs - self.own * own for theirs, own in pairs]

    def candidates(self, counts: Sequence[Sequence[int]]) -> list[tuple[int, int]]:
        """The items that her rivals hold, and then her own, each with its weight."""
        rows = zip(*(counts[rival] for rival in self.rivals), strict=True)
        theirs = [(item, self.per_good) for item, held in enumerate(rows) if any(held)]
        return theirs + [(o, -self.per_chore) for o, held in enumerate(counts[self.agent]) if held]


def with_other(
    standing: Standing, agent: int, other: int, times: int, above: int, below: int
) -> Comparison:
    """With `times` 2 the copy changes hands, and so counts on both sides."""
    own = below * standing.entitlements[other]
    theirs, moves = above * standing.entitlements[agent], times - 1
    return Comparison(
        agent, other, (other,), own, theirs, theirs + moves * own, own + moves * theirs
    )


@lru_cache(maxsize=128)
def with_each_other(
    standing: Standing, agent: int, times: int, above: int, below: int
) -> tuple[Comparison, ...]:
    others = (other for other in range(len(standing.entitlements)) if other != agent)
    return tuple(with_other(standing, agent, other, times, above, below) for other in others)


@lru_cache(maxsize=128)
def with_everything(
    standing: Standing, agent: int, times: int, above: int, below: int
) -> tuple[Comparison, ...]:
    others = (*range(agent), *range(agent + 1, len(standing.entitlements) + standing.leftover))
    own, theirs = below * sum(standing.entitlements), above * standing.entitlements[agent]
    return (Comparison(agent, EVERYTHING, others, own, theirs, times * own, times * own),)
