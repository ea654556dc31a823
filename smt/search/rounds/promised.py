"""The table of promises: goals that a theorem says can be met, each with its algorithm."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from ....kernel.algorithms import streams
from ....kernel.algorithms.alternating_ef1 import alternating_ef1
from ....kernel.algorithms.auction import to_highest_bidders
from ....kernel.algorithms.envy_balancing import envy_balancing
from ....kernel.algorithms.greedy import bid_and_take, cut_and_choose, identical_efx
from ....kernel.algorithms.market_ef1 import market_ef1
from ....kernel.algorithms.picking import weighted_picking
from ....kernel.algorithms.round_robin import double_round_robin, round_robin_rounds
from ....kernel.algorithms.rounded_prop1 import rounded_prop1
from ....kernel.axioms import efficiency, implied
from ....kernel.deadline import Deadline
from ....kernel.goal import Goal
from ....kernel.model import Counts, IntegerUtilities, Model
from ....kernel.schedule import Owners, Schedule
from ....kernel.spreading import spread_in_cycles
from ....kernel.stretching import MOST_BLOCKS
from ...refutation.proofs import Outcome
from ...work import Work
from ..context import Search
from ..optimality.judging import accepted

Made = Counts | Work[Counts]
Division = Callable[[Model, int], Made]

_ELKIND = "Elkind, Lam, Latifian, Neoh and Teh"
_EF1 = ("ef1", "prop1")
_EFX = ("efx0", *_EF1)  # EFX0 cannot be asked where there are chores
_MOST_TURNS = 500_000  # that a picking sequence takes one by one


@dataclass(frozen=True)
class Promise:
    gives: Goal
    condition: Callable[[Search], bool]
    algorithm: Callable[[Search], Schedule | Work[Schedule]]
    source: str
    tables: Callable[[Search], bool] = lambda search: search.has_one_table  # that it serves
    models: Callable[[Model], bool] = lambda model: model.is_plain

    def applies(self, search: Search) -> bool:
        """Whatever the goal."""
        return self.models(search.model) and self.tables(search) and self.condition(search)


def _meets(gives: Goal, goal: Goal, one_round: bool) -> bool:
    if one_round:
        return implied((name for _, name in goal.pairs), by=gives.overall + gives.per_round)
    whole, each = implied(goal.on_counts, gives.overall), gives.on_rounds
    return whole and implied(goal.per_round, each) and implied(goal.ordered, gives.cumulative)


def _always(search: Search) -> bool:
    return True


def _goods(search: Search) -> bool:
    return min(map(min, search.utilities)) >= 0


def _chores(search: Search) -> bool:
    return max(map(max, search.utilities)) <= 0


def _identical(search: Search) -> bool:
    return len(search.model.twins) == 1


def _can_pick(search: Search) -> bool:
    turns = min(sum(search.supply), search.items * sum(search.model.standing.entitlements))
    return (_goods(search) or _chores(search)) and turns <= _MOST_TURNS


def _allows_even_turns(model: Model) -> bool:
    """Whether nothing stands in the way of the counts that a picking sequence gives."""
    if not model.is_constrained:
        return True
    fewest, most = model.items // model.people, -(-model.items // model.people)
    return not (model.bans or model.entitlements or model.sizes) and all(
        one.name[0] != "group" and (one.bound >= most if one.sign > 0 else one.bound <= fewest)
        for one in model.limits
    )


def _by_values(divide: Callable[[IntegerUtilities, int], Made]) -> Division:
    return lambda model, rounds: divide(model.utilities, rounds)


def _divided(divide: Division, search: Search, rounds: int) -> Work[Counts]:
    counts = divide(search.model, rounds)
    return counts if isinstance(counts, tuple) else (yield from counts)


def _one_round(divide: Division, search: Search) -> Work[Owners]:
    counts = yield from _divided(divide, search, 1)
    return tuple(column.index(1) for column in zip(*counts, strict=True))


def _in_either_scope(
    axioms: tuple[str, ...],
    condition: Callable[[Search], bool],
    divide: Division,
    source: str,
    models: Callable[[Model], bool] = lambda model: model.is_plain,
) -> Iterator[Promise]:
    """One round of each table, repeated; or equally many copies of each item, divided at once."""

    def repeated(search: Search) -> Work[Schedule]:
        by_table = []
        for table in range(len(search.tables)):
            owners = yield from _one_round(divide, search.on_table(table))
            plays = search.tables.plays(table, search.rounds)
            by_table.append(Schedule.merged(search.agents, [(plays, owners)]))
        return Schedule.interleaved(by_table, search.model.sizes)

    def on_copies(search: Search) -> Work[Schedule]:
        counts = yield from _divided(divide, search, search.supply[0])
        return spread_in_cycles(search.model, counts, search.deadline)

    if efficiency(axioms):  # weights serve all rounds of one table, but no other table
        yield Promise(Goal(("fpo",), axioms), condition, repeated, source, models=models)
    yield Promise(Goal((), axioms), condition, repeated, source, _always, models)
    yield Promise(
        Goal(axioms), condition, on_copies, source, lambda s: len(set(s.supply)) == 1, models
    )


def _passed_round(search: Search) -> Work[Schedule]:
    owners, agents = (yield from _one_round(_by_values(identical_efx), search)), search.agents
    turns = ([(owner + shift) % agents for owner in owners] for shift in range(agents))
    return Schedule.merged(agents, ((search.rounds // agents, turn) for turn in turns))


def _for_streams(
    gives: Goal,
    condition: Callable[[Search], bool],
    algorithm: Callable[[Model, int, Deadline], Schedule],
    source: str,
) -> Promise:
    """These list every round, so k must be modest."""

    def serves(search: Search) -> bool:
        return not search.has_one_table and search.rounds <= MOST_BLOCKS

    return Promise(
        gives, condition, lambda s: algorithm(s.model, s.rounds, s.deadline), source, serves
    )


def _on_one_scale(model: Model, rounds: int, deadline: Deadline) -> Schedule:
    return streams.to_the_neediest(streams.on_one_scale(model) or model, rounds, deadline)


# The first row that covers a goal is used, so the cheapest come first.
PROMISES: tuple[Promise, ...] = (
    Promise(
        Goal(("ef",), ("ef1",)),
        lambda s: s.agents == 2 and s.rounds % 2 == 0 and bool(s.goal.per_round),
        lambda s: alternating_ef1(s.utilities, s.rounds), "Theorem 19",
    ),
    *_in_either_scope(
        _EF1, _always, _by_values(double_round_robin), "Aziz, Caragiannis, Igarashi and Walsh"
    ),
    Promise(
        Goal(_EF1, _EF1), lambda s: _goods(s) or _chores(s),
        lambda s: round_robin_rounds(s.utilities, s.rounds, s.deadline), "proved in its docstring",
    ),
    *_in_either_scope(
        ("ef1",), _can_pick, weighted_picking, "see its docstring", _allows_even_turns
    ),
    *_in_either_scope(
        ("sd-ef1", "prop1"), lambda s: _goods(s) and not s.model.entitlements and _can_pick(s),
        weighted_picking, "round robin", _allows_even_turns,
    ),
    *_in_either_scope(
        ("fpo",), _always, _by_values(to_highest_bidders), "weighted welfare",
        lambda model: not model.is_constrained,
    ),
    *_in_either_scope(
        (*_EFX, "fpo"), _identical, _by_values(identical_efx), "proved in its docstring"
    ),
    Promise(
        Goal(("ef", "fpo"), _EFX),
        lambda s: bool(s.goal.per_round) and s.rounds % s.agents == 0 and _identical(s),
        _passed_round, "Proposition 4",
    ),
    *_in_either_scope(
        (*_EFX, "propx"), lambda s: s.agents == 2, _by_values(cut_and_choose),
        "Plaut and Roughgarden"
    ),
    *_in_either_scope(("propx",), _chores, _by_values(bid_and_take), "Li, Li and Wu"),
    *_in_either_scope(
        ("prop1", "fpo"), _always, _by_values(rounded_prop1), "Aziz, Moulin and Sandomirskiy"
    ),
    *_in_either_scope(
        (*_EF1, "fpo"), _goods, _by_values(market_ef1), "Barman, Krishnamurthy and Vaish"
    ),
    _for_streams(
        Goal(_EF1, _EF1, _EF1), lambda s: s.agents == 2, envy_balancing, "proved in its docstring"
    ),
    _for_streams(
        Goal((*_EF1, "fpo"), (), (*_EF1, "fpo")), lambda s: bool(streams.on_one_scale(s.model)),
        _on_one_scale, _ELKIND,
    ),
    _for_streams(
        Goal(_EF1, (), _EF1), lambda s: streams.has_two_kinds(s.model), streams.opposite_turns,
        _ELKIND,
    ),
    _for_streams(
        Goal(_EF1, _EF1, _EF1), lambda s: s.rounds <= 2 and streams.has_unmixed_tables(s.model),
        streams.there_and_back, _ELKIND,
    ),
)  # fmt: skip


def promises_for(search: Search) -> Iterator[Promise]:
    strong_enough = _giving(search.goal, search.rounds == 1)
    return (promise for promise in strong_enough if promise.applies(search))


@lru_cache(maxsize=256)
def _giving(goal: Goal, one_round: bool) -> list[Promise]:
    return [promise for promise in PROMISES if _meets(promise.gives, goal, one_round)]


def kept(promise: Promise, search: Search) -> Work[Outcome | None]:
    """The algorithm's schedule, tested like any other."""
    made = promise.algorithm(search)
    schedule = made if isinstance(made, Schedule) else (yield from made)
    return (yield from accepted(search, schedule))
