"""What the algorithms for two agents share: which items are contested, and in what order."""

from collections.abc import Sequence
from functools import cmp_to_key
from typing import NamedTuple

from ..fairness import excused
from ..instance import Utilities, Value
from ..schedule import round_counts, worth


class Contested(NamedTuple):
    """An item that is a good to both agents, or a chore to both."""

    item: int
    gain: Value  # to the favoured agent, if a copy goes her way
    cost: Value  # to the other agent
    is_good: bool

    def owner(self, pleased: int) -> int:
        return pleased if self.is_good else 1 - pleased


def contest(utilities: Utilities, favoured: int) -> tuple[list[int], list[Contested]]:
    """The PO round that is worst for `favoured`, and the contested items, best bargain first."""
    owners, contested = [], []
    for item, (mine, theirs) in enumerate(
        zip(utilities[favoured], utilities[1 - favoured], strict=True)
    ):
        if mine > 0 and theirs > 0:
            contested.append(Contested(item, mine, theirs, True))
        elif mine < 0 and theirs < 0:
            contested.append(Contested(item, -mine, -theirs, False))
        else:
            owners.append(favoured if mine > 0 or theirs < 0 else 1 - favoured)
            continue
        owners.append(contested[-1].owner(1 - favoured))
    return owners, sorted(contested, key=cmp_to_key(_better_bargain))


def _better_bargain(first: Contested, second: Contested) -> int:
    return -1 if first.gain * second.cost > second.gain * first.cost else 0


def is_content(axiom: str, utilities: Utilities, agent: int, owners: Sequence[int]) -> bool:
    """Whether one round meets the axiom in this agent's eyes."""
    held, values = round_counts(owners, 2), utilities[agent]
    envy = worth(values, held[1 - agent]) - worth(values, held[agent])
    return excused(axiom, envy, values, held[agent], held[1 - agent])
