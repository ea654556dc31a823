"""Search, then let the checker decide. Every command asks its questions through `decided`."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from ..checking.certificates import Certificate, certify, spell_claim
from ..kernel.deadline import Deadline
from ..kernel.errors import Undecided
from ..kernel.goal import Goal
from ..kernel.memory import OUT_OF_MEMORY, is_out_of_memory
from ..kernel.question import Question
from ..kernel.schedule import Schedule
from ..smt.interrupts import interruptible
from ..smt.refutation.proofs import Outcome
from ..smt.search.best.factor import best_factor
from ..smt.search.best.optimum import optimum
from ..smt.search.best.record import Record
from ..smt.search.context import Search
from ..smt.search.decide import decide
from ..smt.work import Work, finish

_LARGE_TABLE = 100_000  # values; the checker may take seconds to read more
_GRACE = 1.0  # seconds past the limit, for checking a proof that came in time


@dataclass(frozen=True)
class Decision:
    question: Question
    status: str
    schedule: Schedule | None = None
    certificate: Certificate | None = None
    reason: str = ""
    also_per_round: tuple[str, ...] = ()
    best: Fraction | None = None  # the factor or the optimum, if one was asked for
    so_far: Record | None = None  # how far the search for it got, if that is unknown


def decided(search: Search, work: Work[Outcome] | None = None) -> Decision:
    """The outcome of the work, which by default is the general search."""
    question, record = search.question, Record()
    try:
        outcome = finish(work or _searched(search, record), search.deadline)
        status = "exists" if outcome.schedule else "none"
        search.deadline.report("checking the proof")
        certificate = _certified(search, question, status, outcome, record.value)
        if unasked := tuple(a for a in outcome.also_per_round if a not in question.goal.per_round):
            extra = Outcome(outcome.schedule, {"schedule": outcome.proof["schedule"]})
            also = replace(question, goal=Goal((), unasked), maximize="")
            _certified(search, also, status, extra)
    except Undecided as error:
        return Decision(question, "unknown", reason=str(error), so_far=record)
    except Exception as error:
        if not is_out_of_memory(error):
            raise
        # Until the frames are cleared they hold the memory, and the answer needs a little.
        traceback.clear_frames(error.__traceback__)
        return Decision(question, "unknown", reason=OUT_OF_MEMORY, so_far=record)
    schedule, sizes = outcome.schedule, question.instance.sizes
    schedule = replace(schedule, sizes=sizes) if schedule and sizes else schedule
    return Decision(question, status, schedule, certificate, "", unasked, record.value)


def _searched(search: Search, record: Record) -> Work[Outcome]:
    if not search.question.to_optimise:
        return decide(search)
    watched = replace(search, deadline=search.deadline.prefixed(record.in_brief))
    return (optimum if search.question.maximize else best_factor)(watched, record)


def _certified(
    search: Search, question: Question, status: str, outcome: Outcome, best: Fraction | None = None
) -> Certificate:
    def check() -> Certificate:
        return certify(spell_claim(question, status, best), outcome.proof)

    large = search.agents * search.items > _LARGE_TABLE
    return checked_in_time(check, search.deadline) if large else check()


def checked_in_time(check: Callable[[], Certificate], deadline: Deadline) -> Certificate:
    """The checker cannot be stopped, so it runs in a thread that is abandoned if time runs out."""
    checking = Deadline(deadline.remaining() + _GRACE)
    return interruptible(check, lambda: None, checking, patience=0)
