"""From a question to an outcome with its proof, by either engine."""

from dataclasses import replace

from ..kernel.algorithms.alternating_ef1 import alternating_ef1
from ..kernel.algorithms.two_round_ef1 import make_ef1
from ..kernel.algorithms.weak_ef1 import make_weak_ef1
from ..kernel.errors import InternalError, Undecided
from ..kernel.fairness import is_fair, is_fair_schedule
from ..kernel.goal import Goal
from ..kernel.spreading import spread
from . import per_round
from .counts import by_tree, decide_counts
from .optimality import Search
from .proofs import Outcome, exists, none
from .system import Rounds
from .tree import Refuted
from .work import Runner, Work, race

_ALTERNATING = Goal(("ef", "ef1", "weak-ef1", "prop"), ("ef1", "weak-ef1"))  # Theorem 19


def decide(search: Search, rounds: int, goal: Goal) -> Work[Outcome]:
    if not search.floats:
        return for_two_agents(search, goal, (yield from _by_z3(search, rounds, goal)))
    if len(search.instance.agents) == 2 and rounds % 2 == 0:
        asks_no_more = goal | _ALTERNATING == _ALTERNATING
        if asks_no_more and goal.per_round:
            return exists(alternating_ef1(search.instance.scaled, rounds), {})
    if not goal.per_round:
        outcome = yield from _from_counts(search, rounds, goal)
        assert outcome
        return outcome
    runners = [
        Runner(_from_counts(search, rounds, goal)),
        Runner(per_round.by_listing(search, Rounds(rounds), goal), 20_000),
        Runner(per_round.by_few_rounds(search, rounds, goal), 100_000),  # what loading Z3 costs
    ]
    if "po" not in goal.overall:
        runners.append(Runner(per_round.by_arranging_optimal(search, rounds, goal), 2_000))
    return (yield from race(runners))


def _from_counts(search: Search, rounds: int, goal: Goal) -> Work[Outcome | None]:
    found = yield from decide_counts(search, rounds, goal.on_counts)
    if isinstance(found, Refuted):
        return none(found)
    even = spread(search.instance.scaled, found.counts, search.deadline)
    if found.optimality or not goal.per_round:
        plain = exists(even, {"po": found.optimality} if found.optimality else {})
        arranged = for_two_agents(search, goal, plain)
        if arranged.schedule and is_fair_schedule(goal, search.instance.scaled, arranged.schedule):
            return arranged
    outcome = yield from per_round.accepted(search, goal, even)
    return outcome or (yield from per_round.by_arranging(search, rounds, goal, found.counts))


def for_two_agents(search: Search, goal: Goal, outcome: Outcome) -> Outcome:
    """Give an EF+PO schedule of two agents the rounds of Theorem 13 or 15, if the goal allows."""
    schedule, utilities = outcome.schedule, search.instance.scaled
    if not schedule or schedule.agents != 2 or "po" not in goal.overall:
        return outcome
    if not is_fair(["ef"], utilities, schedule.counts):
        return outcome
    axiom, transform = ("ef1", make_ef1) if schedule.rounds == 2 else ("weak-ef1", make_weak_ef1)
    if not set(goal.per_round) <= {axiom, "weak-ef1", "po"}:
        return outcome
    arranged = exists(transform(utilities, schedule, search.deadline), {"po": outcome.proof["po"]})
    return replace(arranged, also_per_round=(axiom,))


def refute(search: Search, rounds: Rounds, goal: Goal) -> Work[Outcome]:
    """The complete search alone. Over many k, a schedule for any one of them ends it."""
    found = yield from by_tree(search, rounds, goal.on_counts)
    if isinstance(found, Refuted):
        return none(found)
    if goal.per_round:
        outcome = yield from per_round.by_listing(search, rounds, goal)
        if outcome is None:
            raise Undecided("there are too many admissible rounds to list")
        return outcome
    even = spread(search.instance.scaled, found.counts, search.deadline)
    return exists(even, {"po": found.optimality} if found.optimality else {})


def _by_z3(search: Search, rounds: int, goal: Goal) -> Work[Outcome]:
    """Z3 decides. Its word is then backed by a proof, built in exact arithmetic."""
    from .z3_search import decide_with_z3

    schedule = yield from decide_with_z3(search, rounds, goal)
    search.deadline.report("building the proof")
    if schedule:
        outcome = yield from per_round.accepted(search, goal, schedule)
    else:
        outcome = yield from refute(search, Rounds(rounds), goal)
    if outcome is None or (outcome.schedule is None) != (schedule is None):
        raise InternalError("Z3 and the exact search disagree")
    return outcome
