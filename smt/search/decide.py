"""From a question to an outcome with its proof, by either engine."""

from dataclasses import replace

from ...kernel.errors import InternalError, Undecided
from ...kernel.goal import Goal
from ...kernel.splitting import can_be_obeyed
from ...kernel.spreading import spread_in_cycles
from ..formulas.z3_settings import default_settings
from ..refutation.proofs import Outcome, none
from ..refutation.tree import Refuted
from ..work import Runner, Work, at_most, race
from .context import Search
from .counts.complete import by_tree
from .optimality.judging import accepted
from .race import first_result
from .rounds.arranging import for_two_agents
from .rounds.prefixes import by_stages
from .rounds.promised import kept, promises_for
from .strategies import COMPLETE, FOR_SEQUENCES

_EFFORT_FOR_EARLIEST = 100_000
_BEFORE_SEARCH = 300_000  # a promised algorithm that takes longer shares its turns


def decide(search: Search) -> Work[Outcome]:
    if not can_be_obeyed(search.model):
        return (yield from refute(search.asking(goal=Goal(()))))
    outcome = yield from (_by_strategies(search) if search.floats else _by_z3(search))
    if outcome.schedule or not search.goal.ordered or "stages" in outcome.proof:
        return outcome
    # Stages end at the first round that cannot be reached, which a certificate should name.
    staged = yield from at_most(_EFFORT_FOR_EARLIEST, by_stages(search))
    earlier = staged and len(staged.proof["stages"]) < outcome.proof.get("prefix", search.rounds)
    return staged if staged and earlier else outcome


def _by_strategies(search: Search) -> Work[Outcome]:
    searching = _by_search(search)
    if promise := next(promises_for(search), None):
        runners = [Runner(kept(promise, search)), Runner(searching, _BEFORE_SEARCH)]
        return (yield from race(runners))
    return (yield from searching)


def _by_search(search: Search) -> Work[Outcome]:
    """Nothing is set up before the first turn."""
    return (yield from first_result(FOR_SEQUENCES, search))


def refute(search: Search) -> Work[Outcome]:
    """The complete search alone. Over many k, it ends as soon as one of them may work."""
    found = yield from by_tree(search)
    if isinstance(found, Refuted):
        return none(found)
    if search.goal.per_round or search.goal.ordered:
        return (yield from first_result(COMPLETE, search))
    even = spread_in_cycles(search.model, found.counts, search.deadline)
    if outcome := (yield from accepted(search, even, found.optimality)):
        return outcome
    raise Undecided("MMS cannot be refuted over a range of k")


def _by_z3(search: Search) -> Work[Outcome]:
    """Z3 decides. Its word is then backed by a proof, built in exact arithmetic."""
    from .rounds.z3_search import decide_with_z3

    with default_settings():
        schedule = yield from decide_with_z3(search)
    search.deadline.report("building the proof")
    paired = for_two_agents(search, schedule) if schedule else None
    schedule = paired[0] if paired else schedule
    outcome = yield from (accepted(search, schedule) if schedule else refute(search))
    if outcome is None or (outcome.schedule is None) != (schedule is None):
        raise InternalError("Z3 and the exact search disagree")
    return replace(outcome, also_per_round=paired[1:] if paired else ())
