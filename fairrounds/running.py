"""Running a named algorithm, and proving what its schedule achieves."""

from .kernel.errors import InputError, InternalError, Undecided
from .kernel.goal import Goal
from .kernel.schedule import Schedule
from .kernel.spreading import spread
from .registry import Algorithm
from .smt.optimality import Search
from .smt.per_round import accepted
from .smt.proofs import Outcome, none
from .smt.tree import Refuted
from .smt.work import Work


def schedule_by(
    algorithm: Algorithm, search: Search, rounds: int, start: Schedule | None = None
) -> Work[Schedule | Refuted]:
    instance, deadline = search.instance, search.deadline
    if start and not algorithm.transform:
        raise InputError(f"{algorithm.name} transforms no schedule; use two-round-ef1 or weak-ef1")
    algorithm.require(len(instance.agents), len(instance.items), rounds, start is not None)
    if algorithm.optimise:
        found = yield from algorithm.optimise(search, rounds)
        return found if isinstance(found, Refuted) else spread(instance.scaled, found, deadline)
    if start is None:
        assert algorithm.construct
        start = algorithm.construct(instance.scaled, rounds, deadline)
    elif start.rounds != rounds:
        raise InputError(f"the given schedule has {start.rounds} rounds; use that as k")
    elif not (yield from accepted(search, Goal(), start)):
        raise InputError(f"{algorithm.name} needs an EF+PO schedule; `audit` shows why this is not")
    return algorithm.transform(instance.scaled, start, deadline) if algorithm.transform else start


def outcome_by(
    algorithm: Algorithm, search: Search, rounds: int, goal: Goal, start: Schedule | None
) -> Work[Outcome]:
    schedule = yield from schedule_by(algorithm, search, rounds, start)
    if isinstance(schedule, Refuted):
        if {"prop", "ef"}.isdisjoint(goal.on_counts):
            raise Undecided(f"{algorithm.name} finds no schedule, as none is proportional")
        return none(schedule)
    if outcome := (yield from accepted(search, goal, schedule)):
        return outcome
    if goal | algorithm.guarantee == algorithm.guarantee:
        raise InternalError(f"{algorithm.name} broke its guarantee")
    raise Undecided(
        f"{algorithm.name} guarantees only {algorithm.guarantee}, and its schedule is not {goal}"
    )
