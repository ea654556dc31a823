"""Goals as finite formulas in the utilities, for a fixed shape and a fixed schedule."""

from collections.abc import Sequence
from typing import Any

import z3

from ..kernel.deadline import Deadline
from ..kernel.goal import Goal
from ..kernel.pareto import all_counts, rounds_of
from ..kernel.schedule import Counts, Schedule, round_counts
from .encodings import Encoder

DOMAINS = ("goods", "chores", "mixed")


class Shape:
    """Real utilities left open, for so many agents and items."""

    def __init__(self, agents: int, items: int, domain: str, deadline: Deadline) -> None:
        self.agents, self.items, self.domain, self.deadline = agents, items, domain, deadline
        self.context = z3.Context()
        self.utilities = [
            [z3.Real(f"u_{agent}_{item}", self.context) for item in range(items)]
            for agent in range(agents)
        ]
        self.encoder = Encoder(self.utilities, self.context)
        cells = [] if domain == "mixed" else [value for row in self.utilities for value in row]
        self.in_domain = self.encoder.all_of(v >= 0 if domain == "goods" else v <= 0 for v in cells)
        self._holds: dict[tuple[str, Counts], Any] = {}

    def holds(self, axiom: str, counts: Counts) -> Any:
        if (axiom, counts) not in self._holds:
            formula = self._optimal(counts) if axiom == "po" else self.encoder.fair([axiom], counts)
            self._holds[axiom, counts] = formula
        return self._holds[axiom, counts]

    def meets(self, goal: Goal, schedule: Schedule) -> Any:
        parts = [self.holds(axiom, schedule.counts) for axiom in goal.overall]
        for _, owners in schedule.blocks:
            parts += [self.holds(a, round_counts(owners, self.agents)) for a in goal.per_round]
        return self.encoder.all_of(parts)

    def _optimal(self, counts: Counts) -> Any:
        """No other matrix dominates. Each agent's comparisons are built once per bundle."""
        compared: dict[tuple[int, Sequence[int]], tuple[Any, Any]] = {}
        undominated = []
        for other in all_counts(self.agents, self.items, rounds_of(counts)):
            self.deadline.check()
            for agent, share in enumerate(other):
                if (agent, share) not in compared and share != counts[agent]:
                    change = [new - old for new, old in zip(share, counts[agent], strict=True)]
                    gain = self.encoder.worth(agent, change)
                    compared[agent, share] = gain < 0, gain <= 0
            changed = [compared[key] for key in enumerate(other) if key in compared]
            nobody_gains = self.encoder.all_of(no_gain for _, no_gain in changed)
            undominated.append(
                self.encoder.any_of([*(harmed for harmed, _ in changed), nobody_gains])
            )
        return self.encoder.all_of(undominated)
