"""The search when the items change from round to round, against the naive enumeration."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings

import fairrounds
from fairrounds.smt.search import decide, strategies
from fairrounds.smt.work import at_most
from tests import naive
from tests.generators import changing_questions

pytestmark = pytest.mark.filterwarnings("ignore:.*the only agent")


def solved(question, **options):
    utilities, rounds, *goal = question
    scopes = dict(zip(naive.SCOPES, goal, strict=True))
    answer = fairrounds.solve(utilities, rounds, **scopes, **options)
    if answer.status == "exists":
        assert naive.meets(utilities, naive.sequence_of(answer.certificate), *goal), question
    return answer


def assert_agrees(question, **options):
    assert solved(question, **options).status == ("exists" if naive.exists(*question) else "none")


def alone(patch, name):
    (kept,) = (strategy for strategy in strategies.FOR_SEQUENCES if strategy.name == name)
    limited = replace(kept, run=lambda search: at_most(10**6, kept.run(search)))
    patch.setattr(decide, "FOR_SEQUENCES", (limited,))
    patch.setattr(decide, "promises_for", lambda search: iter(()))


def tables(seed, agents, sizes, low, high):
    chance = random.Random(seed)
    drawn = [[[chance.randint(low, high) for _ in range(m)] for _ in range(agents)] for m in sizes]
    return {"rounds": drawn}


@pytest.mark.parametrize("engine", ["auto", "z3"])
@given(question=changing_questions())
def test_every_goal_is_decided(engine, question):
    assert_agrees(question, engine=engine)


@pytest.mark.parametrize(("name", "scope"), [("stages", 4), ("listing", 3)])
@settings(max_examples=50)
@given(question=changing_questions())
def test_a_complete_method_needs_no_other(name, scope, question):
    question = [*question[:4], question[4] if scope == 4 else []]
    question[scope] = [*question[scope], "weak-ef1"]
    with pytest.MonkeyPatch.context() as patch:
        alone(patch, name)
        assert_agrees(question)


@pytest.mark.parametrize("goal", [([], [], ["ef1"]), (["po"], ["mms"], ["prop1"])])
def test_a_walk_plays_each_table_in_its_turn(monkeypatch, goal):
    alone(monkeypatch, "walking")
    assert solved((tables(2, 2, (2, 1, 2), 0, 6), 4, *goal)).status == "exists"


@pytest.mark.parametrize("goal", [{}, {"overall": "ef", "per_round": "ef1"}, {"cumulative": "ef1"}])
def test_the_cost_on_a_cycle_follows_the_digits_of_k(goal):
    rounds = 10**8 + 1
    answer = fairrounds.solve(tables(1, 3, (5, 3, 4), 1, 30), rounds, **goal)
    assert (answer.status, answer.certificate.to_dict()["version"]) == ("exists", 3)
    blocks = answer.schedule
    assert sum(block["repeat"] * len(block.get("period", "1")) for block in blocks) == rounds
    assert len(answer.certificate.data) < 10_000


def test_tables_that_k_does_not_reach_are_not_searched():
    dead_end = [[[1], [1]], [[1], [1]], [[2], [2]]]
    later = tables(0, 2, [2] * 300, 1, 9)["rounds"]
    answer = fairrounds.solve({"rounds": dead_end + later}, overall="", cumulative="efx")
    assert (answer.status, answer.unreachable_round, answer.reachable_rounds) == ("none", 3, 2)


@pytest.mark.parametrize("agents", [2, 5])
def test_a_long_stream_of_chores_stays_ef1(agents):
    stream = tables(agents, agents, [1, 3, 2] * 50, -40, -1)
    assert fairrounds.solve(stream, overall="", cumulative="ef1").status == "exists"
