"""The search under constraints, entitlements and factors."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

import fairrounds
from fairrounds.files.instances import with_conditions
from fairrounds.kernel.constraints import Constraints, Group
from fairrounds.kernel.deadline import Deadline
from fairrounds.kernel.goal import Goal
from fairrounds.kernel.instance import Instance
from fairrounds.kernel.pareto import Trade
from fairrounds.kernel.question import Question
from fairrounds.kernel.schedule import Schedule, round_counts, worth
from fairrounds.kernel.splitting import obeying_round, split
from fairrounds.smt.search import decide, strategies
from fairrounds.smt.search.context import Search
from fairrounds.smt.search.market import reweighed
from fairrounds.smt.search.optimality import weighing
from fairrounds.smt.work import finish
from tests import naive, naive_wider
from tests.generators import WIDER_FEATURES, wider_question

FIXED = tuple(name for name in WIDER_FEATURES if name not in ("best", "maximize"))
pytestmark = pytest.mark.filterwarnings("ignore:.*is the only agent")


def solved(line, **more):
    keywords = {key: value for key, value in line.items() if key not in ("utilities", "k")}
    return fairrounds.solve(line["utilities"], line["k"], **keywords, **more)


def table(seed, agents, items, low=-60, high=-5):
    chance = random.Random(seed)
    return [[chance.randint(low, high) for _ in range(items)] for _ in range(agents)]


def nested(chance, agents, items):
    """A model whose groups are runs of a shuffled list, cut in two again and again."""
    groups, waiting = [], [chance.sample(range(items), items)]
    for members in waiting:
        if len(members) > 1:
            most = chance.randint(-(-len(members) // agents), len(members))
            groups.append(Group(tuple(members), most))
            middle = chance.randrange(1, len(members))
            waiting += [members[:middle], members[middle:]]
    least = tuple(chance.randint(0, items // agents) for _ in range(agents))
    cannot = frozenset((chance.randrange(agents), item) for item in range(0, items, 3))
    constraints = Constraints((), least, False, cannot, tuple(groups), chance.random() < 0.3)
    rows = table(chance.random(), agents, items, -9, 9)
    return replace(Instance.from_rows(rows), constraints=constraints).model


def obeying_rounds(model):
    return [owners for owners in naive.rounds_of(model.utilities) if not model.breaches(owners)]


@pytest.mark.parametrize(("engine", "seeds"), [("auto", range(150)), ("z3", range(150, 190))])
def test_answers_agree_with_enumeration(engine, seeds):
    statuses = set()
    for line in (wider_question(seed, FIXED) for seed in seeds):
        answer = solved(line, engine=engine)
        statuses.add(answer.status)
        assert answer.status == ("exists" if naive_wider.answer(line)["exists"] else "none"), line
        if answer.status == "exists":
            assert naive_wider.meets(line, naive.sequence_of(answer.certificate)), line
    assert statuses == {"exists", "none"}


def test_counts_split_into_rounds_that_obey_whatever_k_is():
    chance, impossible = random.Random(0), 0
    for _ in range(60):
        model = nested(chance, chance.randint(2, 3), chance.randint(2, 5))
        rounds = obeying_rounds(model)
        assert obeying_round(model) in (rounds or [None])
        impossible += not rounds
        if rounds:
            most = chance.choice([3, 10**30])
            mixed = [(chance.randint(1, most), chance.choice(rounds)) for _ in range(6)]
            counts = Schedule.merged(model.agents, mixed).counts
            schedule = split(model, counts, Deadline())
            assert schedule.counts == counts
            assert {owners for _, owners in schedule.listed} <= set(rounds)
    assert 0 < impossible < 30


@pytest.mark.parametrize("floats", [False, True])
def test_weights_and_trades_within_limits_are_what_they_claim(monkeypatch, floats):
    monkeypatch.setattr(weighing, "_GUIDED_FROM", 1)
    chance, kinds = random.Random(1), set()
    for _ in range(80):
        model = nested(chance, chance.randint(2, 3), chance.randint(3, 4))
        rounds = [round_counts(owners, model.agents) for owners in obeying_rounds(model)]
        if not rounds:
            continue
        totals = [list(map(worth, model.utilities, counts)) for counts in rounds]
        picked = chance.choice([chance.randrange(len(rounds)), totals.index(max(totals))])
        weighed = weighing.weights_or_trade(model, rounds[picked], Deadline(), floats)
        found = finish(weighed, Deadline())
        if isinstance(found, Trade):
            assert found.improves(model.utilities)
            assert found.is_possible(model, rounds[picked], fractional=True)
        else:
            welfare = [worth(found.of_agents, row) for row in totals]
            assert min(found.of_agents) > 0
            assert welfare[picked] == max(welfare)
        kinds.add("trade" if isinstance(found, Trade) else bool(found.multipliers))
    assert kinds == {"trade", True, False}


def reweighing_alone(rows, rounds, **rules):
    """Its effort, which does not depend on the machine."""
    instance = with_conditions(Instance.from_rows(rows), **rules)
    search = Search.of(Question(instance, rounds, Goal()), Deadline(60))
    return sum(reweighed.by_reweighing(search))


def test_a_large_staff_gets_its_weights_from_the_first_prices():
    assert reweighing_alone(table(2, 24, 24, 1, 100), 52, balanced=True) < 400_000


@pytest.mark.parametrize(
    "rules",
    [
        {"balanced": True, "cannot": [(0, 1)]},
        {"at_most": 2, "entitlements": [4, 5] * 7},
        {"copies": {0: 2}, "groups": [{"items": [1, 2, 3], "at_most": 1}]},
    ],
)
def test_many_ties_are_balanced_within_the_limits_without_a_program(monkeypatch, rules):
    monkeypatch.delattr(reweighed, "CountProgram")
    assert reweighing_alone(table(3, 14, 14, -3, -1), 52, **rules) < 400_000


@pytest.mark.parametrize(
    ("rules", "shares"),
    [({"balanced": True}, [1] * 10), ({"at_most": 1, "entitlements": [3, 1] * 5}, [3, 1] * 5)],
)
def test_an_exact_split_needs_no_search(monkeypatch, rules, shares):
    monkeypatch.setattr(strategies, "FOR_COUNTS", ())
    counts = fairrounds.solve(table(5, 10, 5), 10**12, overall="ef", **rules).counts
    assert [set(row.values()) for row in counts.values()] == [
        {10**12 * hers // sum(shares)} for hers in shares
    ]


def test_a_crowd_is_weighed_at_any_k():
    rows, turn = table(4, 9, 9), {agent: [agent] for agent in range(9)}
    best = fairrounds.solve(rows, 1, at_most=1, overall="", maximize="utilitarian").schedule[0]
    for bundles, is_optimal in (best["bundles"], True), (turn, False):
        schedule = [{"repeat": 10**30, "bundles": bundles}]
        assert bool(fairrounds.audit(rows, schedule, at_most=1, overall="fpo")) == is_optimal


def test_duties_change_hands_from_round_to_round():
    answer = fairrounds.solve([[-700, -26, -1]] * 3, 12, at_most=1)
    rounds = naive.sequence_of(answer.certificate)
    assert len(rounds) == 12
    assert all(a != b for one, after in pairwise(rounds) for a, b in zip(one, after, strict=True))


def test_a_long_rota_varies_within_a_period():
    (block,) = fairrounds.solve([[-5, -3]] * 2, 10**6, at_most=1).schedule
    assert (block["repeat"], len(block["period"])) == (500_000, 2)


@pytest.mark.parametrize(
    ("only", "rounds", "rules"),
    [
        ("rounding", 52, {"entitlements": [5, 4, 3, 2]}),
        ("rounding", 52, {"cannot": [(0, 1), (2, 3)]}),
        ("reweighing", 52, {"balanced": True, "groups": [{"items": [0, 1, 2], "at_most": 1}]}),
        ("reweighing", 13, {"balanced": True, "overall": "ef"}),
        ("slices", 12, {"balanced": True, "cannot": [(0, 1)]}),
        ("least waste", 12, {"at_most": 2}),
        ("scaled up", 10**30, {"at_most": 2}),
    ],
)
def test_each_guided_strategy_heeds_the_rules(monkeypatch, only, rounds, rules):
    alone = [strategy for strategy in strategies.FOR_COUNTS if strategy.name == only]
    monkeypatch.setattr(strategies, "FOR_COUNTS", tuple(alone))
    monkeypatch.setenv("FAIRROUNDS_ONE_CORE", "1")
    assert fairrounds.solve(table(1, 4, 8), rounds, time_limit=30, **rules).status == "exists"


def test_a_walk_obeys_the_constraints_of_a_stream(monkeypatch):
    alone = [strategy for strategy in strategies.FOR_SEQUENCES if strategy.name == "walking"]
    monkeypatch.setattr(decide, "FOR_SEQUENCES", tuple(alone))
    tables = {"rounds": [table(seed, 3, 4 + seed % 3) for seed in range(30)]}
    rules = {"balanced": True, "cannot": [(0, 3)], "entitlements": [5, 5, 4]}
    answer = fairrounds.solve(tables, overall="", cumulative="ef1", time_limit=30, **rules)
    assert answer.status == "exists"
