"""A hunt by the SAT solver: all utilities at first, and smaller cubes wherever that takes long.

Outcomes are taken in the order of their parts, whenever they arrive. So the answer and its
certificate are the same on any number of cores, on a cluster, and after a resumed run.
"""

import os
import time
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from itertools import product

from ..checking.certificates import Json
from ..families.shrinking import Rows
from ..kernel.deadline import Deadline
from ..kernel.errors import InternalError, Undecided
from ..kernel.schedule import Schedule
from ..proofs_check.reading import MAX_BYTES
from ..reports.wording import counted
from ..smt.search.second_core import STAY_HERE
from ..smt.symbolic.cover.images import renamed
from ..smt.symbolic.cover.search import zeros_are_dull
from ..smt.symbolic.proving.always import without_images
from ..smt.symbolic.proving.circuits import NO_SHORTCUTS, GoalCircuit
from ..smt.symbolic.renamings import agent_orders
from ..smt.symbolic.sat.cubes import Cube, Proved, are_everything, joined
from ..smt.symbolic.sat.search import (
    Outcome,
    Part,
    first_part,
    has_costly_images,
    parts_left,
    shortcuts_for,
)
from ..workers.dispatch import running
from ..workers.processes import jobs_for
from .by_z3 import ByZ3
from .parts import JOB, State, Task
from .quarry import Covered, Means, Quarry

_MOST_BYTES = 2 * MAX_BYTES  # of the parts' proofs, which have much in common
_PROVED_AT_ONCE = 32
_FEW_VALUES, _IMAGES_OF_A_GLANCE = 24, 80
_TOO_LONG = f"its proof would pass the limit on file size ({MAX_BYTES // 2**20} MiB)"


class InParts:
    def __init__(self, quarry: Quarry, deadline: Deadline, means: Means) -> None:
        self.quarry, self.deadline, self.means = quarry, deadline, means
        self.shape = quarry.family.on_symbols(deadline)
        self.first = first_part(self.shape, quarry.goal, quarry.family.rounds)
        self._state = None if means.state is None else State(means.state)
        self._sequences: dict[Schedule, None] = {}
        self._images: dict[Schedule, None] = {}
        self._cubes: list[Cube] = []  # that are covered
        self._proved: list[Proved] = []
        self._shortcuts, self._why_no_proof = NO_SHORTCUTS, ""
        self._found, self._parts, self._share = 0, 0, 0.0

    @property
    def _progress(self) -> str:
        return f"{counted(self._parts, 'part')}, with about {self._share:.0%} of the cases done"

    @property
    def epilogue(self) -> str:
        """What follows the reason of an "unknown"."""
        if not self._parts:
            return f" after {counted(self._found, 'sequence')}"
        advice = "run it again to resume" if self._state else "--state DIR would keep them"
        return f" after {self._progress}; {advice}"

    def search(self) -> Rows | Covered:
        # Z3 proposes zeros and ties first. Where images are many or costly, that finds the easy
        # counterexamples far sooner.
        is_large = len(self.shape.cells) > _FEW_VALUES
        if is_large or has_costly_images(self.shape, self.quarry.goal, self.quarry.family.rounds):
            glance = ByZ3(self.quarry, self.deadline, certify=False)
            if rows := glance.counterexample(_IMAGES_OF_A_GLANCE):
                return rows
        waiting = [self.first]
        while waiting:
            size = len(waiting) if self._why_no_proof else _PROVED_AT_ONCE
            tasks = [Task(self.quarry, part, not self._why_no_proof) for part in waiting[:size]]
            del waiting[:size]
            for task, outcome in self._in_order(tasks):
                if outcome.counterexample:
                    return self._preferred(self.quarry.rows_at(outcome.counterexample))
                self._sequences |= dict.fromkeys(outcome.sequences)
                waiting += parts_left(outcome)
                if not outcome.left:
                    self._keep(task.part, outcome)
        if not are_everything(self._cubes):
            raise InternalError("the parts of the hunt do not cover all utilities")
        sequences = without_images(self.shape, list(self._sequences))
        return Covered("CaDiCaL", sequences, self._all_images(), self._proof)

    def _keep(self, part: Part, outcome: Outcome) -> None:
        self._cubes.append(part.cube)
        if part.takes_shortcuts:
            self._shortcuts = shortcuts_for(self.shape, self.quarry.goal)
        self._images |= dict.fromkeys(outcome.images)
        self._proved.append(Proved(part.cube, list(outcome.images), outcome.proof))
        is_too_long = sum(len(proved.proof) for proved in self._proved) > _MOST_BYTES
        self._why_no_proof = self._why_no_proof or outcome.why_no_proof or _TOO_LONG * is_too_long
        if self._why_no_proof:
            self._proved.clear()

    def _proof(self) -> Json:
        if self._why_no_proof:
            raise Undecided(self._why_no_proof)
        circuit = GoalCircuit(self.shape, self.deadline, self._shortcuts)
        return joined(circuit, self.quarry.goal, list(self._sequences), self._proved)

    def _all_images(self) -> list[Schedule]:
        """Those that cover the utilities if the agents are not sorted."""
        if not self._shortcuts.keys:
            return list(self._images)
        model, goal = self.shape.model, self.quarry.goal
        orders = [order for order in agent_orders(model) if order[0] == 0]
        pairs = product(self._images, orders)
        return list(dict.fromkeys(renamed(*pair, range(model.items), goal) for pair in pairs))

    def _in_order(self, tasks: Sequence[Task]) -> Generator[tuple[Task, Outcome], None, None]:
        """If a part reaches a limit, the others go on: they are saved, or have a counterexample."""
        arrived: dict[int, Outcome] = {}
        due, failure = 0, None
        with closing(self._arriving(tasks)) as arriving:
            for number, outcome in arriving:
                if isinstance(outcome, Undecided):
                    failure = outcome
                else:
                    arrived[number] = outcome
                    self._count(tasks[number].part, outcome)
                while due in arrived:
                    yield tasks[due], arrived.pop(due)
                    due += 1
                if due < len(tasks) and not self.deadline.remaining():
                    failure = failure or Undecided("the time limit was reached")
                    break
        yield from ((tasks[n], one) for n, one in sorted(arrived.items()) if one.counterexample)
        if failure:
            raise failure

    def _count_sequence(self) -> None:
        self._found += 1

    def _count(self, part: Part, outcome: Outcome) -> None:
        if part.cube and not outcome.counterexample:
            self._parts += 1
            self._share += 0 if outcome.left else 0.5 ** len(part.cube)
            self.deadline.report(self._progress)

    def _arriving(
        self, tasks: Sequence[Task]
    ) -> Generator[tuple[int, Outcome | Undecided], None, None]:
        new = {}
        for number, task in enumerate(tasks):
            if self._state and (outcome := self._state.load(task)):
                yield number, outcome
            else:
                new[number] = task
        with closing(self._searched(new)) as searched:
            for number, found in searched:
                if self._state and isinstance(found, Outcome):
                    self._state.save(new[number], found)
                yield number, found

    def _searched(
        self, tasks: dict[int, Task]
    ) -> Generator[tuple[int, Outcome | Undecided], None, None]:
        given, address = self.means.jobs, self.means.scheduler
        jobs = 1 if given is None and os.environ.get(STAY_HERE) else jobs_for(given, address)
        if not tasks or (address is None and min(jobs, len(tasks)) == 1):
            for number, task in tasks.items():
                try:
                    yield number, task.run(self._here(task), self._count_sequence)
                except Undecided as error:
                    yield number, error
            return
        seconds = max(self.deadline.remaining(), 1e-9)
        ends = time.time() + seconds if address is None else None
        texts = {str(number): task.text(ends) for number, task in tasks.items()}
        with running(JOB, texts, seconds, jobs, address) as results:
            for key, sent in results:
                try:
                    yield int(key), tasks[int(key)].outcome(sent)
                except Undecided as error:
                    yield int(key), error

    def _here(self, task: Task) -> Deadline:
        """The stages of a cube would hide the progress of the whole."""
        return Deadline(max(self.deadline.remaining(), 1e-9)) if task.part.cube else self.deadline

    def _preferred(self, rows: Rows) -> Rows:
        """Where zeros are dull, a counterexample without any, if a first part finds one."""
        (family, goal), assumed = self.quarry, self.quarry.family.assumptions
        if not zeros_are_dull(goal) or all(map(all, rows)):
            return rows
        nonzero = replace(family, assumptions=replace(assumed, names=("nonzero", *assumed.names)))
        with suppress(Undecided):
            half = self.deadline.within(self.deadline.remaining() / 2)
            if point := Task(Quarry(nonzero, goal), self.first, False).run(half).counterexample:
                return self.quarry.rows_at(point)
        return rows
