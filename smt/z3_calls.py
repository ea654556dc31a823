"""Asking Z3, so that a time-out or Ctrl-C is never taken for an answer."""

from typing import Any

import z3

from ..kernel.deadline import Deadline
from ..kernel.errors import Undecided
from .interrupts import interruptible

_LONGEST_MS = 2**31 - 1


def ask(solver: Any, deadline: Deadline, *assumptions: Any, steps: int = 0) -> bool | None:
    """Whether the solver's formulas are satisfiable; None if Z3 gives up or runs out of steps."""
    deadline.check()
    timeout = min(_LONGEST_MS, int(deadline.remaining() * 1000) + 2)
    solver.set(timeout=timeout, rlimit=steps, ctrl_c=False)
    result = interruptible(lambda: solver.check(*assumptions), solver.ctx.interrupt)
    if result != z3.unknown:
        return bool(result == z3.sat)
    deadline.check()
    return None


def satisfiable(solver: Any, deadline: Deadline, *assumptions: Any) -> bool:
    answer = ask(solver, deadline, *assumptions)
    if answer is None:
        raise Undecided(f"Z3 answered unknown ({solver.reason_unknown()})")
    return answer
