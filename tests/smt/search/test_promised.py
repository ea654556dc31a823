"""Each promise is kept by its algorithm alone, as judged by the naive definitions."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

import fairrounds
from fairrounds.checking.certificates import spell_claim
from fairrounds.kernel.constraints import Constraints
from fairrounds.kernel.deadline import Deadline
from fairrounds.kernel.fairness import is_fair_schedule
from fairrounds.kernel.goal import Goal
from fairrounds.kernel.instance import Instance
from fairrounds.kernel.question import Question
from fairrounds.kernel.schedule import Schedule
from fairrounds.smt.search import decide
from fairrounds.smt.search.context import Search
from fairrounds.smt.search.rounds.promised import PROMISES, promises_for
from fairrounds.smt.work import finish

from ... import naive, naive_wider

RANGES = [(0, 2), (0, 30), (-2, 0), (-30, 0), (-2, 2), (-30, 30)]
EACH_PROMISE = pytest.mark.parametrize("promise", PROMISES, ids=lambda p: str(p.gives))


def search_for(utilities, rounds, goal, sizes=(), **conditions):
    instance = replace(Instance.from_rows(utilities), sizes=sizes, **conditions)
    return Search.of(Question(instance, rounds, goal), Deadline())


def conditions(chance, agents):
    bounds = tuple(chance.choices(range(1, 5), k=agents))
    return chance.choice(
        [{}] * 4
        + [
            {"entitlements": (Fraction(7, 2), *map(Fraction, bounds[1:]))},
            {"constraints": Constraints(balanced=True)},
            {"constraints": Constraints(at_most=bounds, leftover=chance.random() < 0.5)},
            {"constraints": Constraints(cannot=frozenset({(0, 0)}))},
            {"constraints": Constraints(leftover=True)},
        ]
    )


def cases(promise, number, rounds):
    chance = random.Random(1)
    for _ in range(1_000 * number):
        (low, high), items, zeros = chance.choice(RANGES), chance.randint(1, 6), chance.random() / 2
        rows = [
            [chance.randint(low, high) * (chance.random() > zeros) for _ in range(items)]
            for _ in range(chance.randint(2, 5))
        ]
        rows = rows if chance.random() < 0.8 else [rows[0]] * len(rows)
        pairs = promise.gives.pairs
        if min(map(min, rows)) < 0:
            pairs = [(scope, name.replace("efx0", "efx")) for scope, name in pairs]
        first = chance.randrange(items) * chance.randint(0, 1)
        sizes = (first, items - first) if first else ()
        rounds_asked, goal = chance.choice(rounds), Goal.of(pairs)
        try:
            search = search_for(rows, rounds_asked, goal, sizes, **conditions(chance, len(rows)))
        except fairrounds.InputError:  # SD-EF1 is not defined there
            continue
        if promise in promises_for(search):
            number -= 1
            made = promise.algorithm(search)
            yield search, made if isinstance(made, Schedule) else finish(made, Deadline())
        if not number:
            return
    raise AssertionError("the promise hardly ever applies")


@EACH_PROMISE
def test_a_promise_is_kept(promise):
    for search, schedule in cases(promise, 60, range(1, 7)):
        sequence, goal = list(schedule.each_round()), search.goal
        assert len(sequence) == search.rounds
        if search.model.is_plain and not any(name == "sd-ef1" for _, name in goal.pairs):
            tables = naive.cut(search.utilities, search.tables.sizes)  # this one is quicker
            assert naive.meets(tables, sequence, goal.overall, goal.per_round, goal.cumulative)
        else:
            assert naive_wider.from_claim(spell_claim(search.question, "exists")).meets(sequence)


@pytest.mark.parametrize("promise", [p for p in PROMISES if not p.gives.cumulative])
def test_the_cost_follows_the_digits_of_k(promise):
    for search, schedule in cases(promise, 8, [6 * 10**20, 10**20 + 7]):
        assert schedule.rounds == search.rounds
        assert is_fair_schedule(search.goal, search.model, schedule, search.deadline)


@pytest.mark.parametrize(
    "goal", [Goal(("ef1", "po")), Goal(("ef1",), ("ef1",)), Goal(("efx",)), Goal((), (), ("ef1",))]
)
def test_nothing_is_promised_without_a_theorem(goal):
    assert not list(promises_for(search_for([[1, -2], [3, -1], [2, -2]], 2, goal)))


@pytest.mark.parametrize(
    ("overall", "per_round"),
    [("weak-ef1", "prop1"), ("po", "ef1"), ("ef1,po", ""), ("prop1,fpo", ""), ("po", "")],
)
def test_a_promised_goal_needs_no_search(monkeypatch, overall, per_round):
    monkeypatch.setattr(decide, "FOR_SEQUENCES", ())
    chance = random.Random(2)
    utilities = [[chance.randint(0, 99) for _ in range(9)] for _ in range(5)]
    answer = fairrounds.solve(utilities, 1001, overall=overall, per_round=per_round)
    assert answer.status == "exists"
