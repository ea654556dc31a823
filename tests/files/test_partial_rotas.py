"""Schedules in which items are left over, or have copies."""

import random
from itertools import zip_longest

import pytest

from fairrounds import InputError, InputWarning, solve
from fairrounds.files.reading import Reading
from fairrounds.files.schedules.given import as_schedule
from fairrounds.reports.read import Read

pytestmark = pytest.mark.filterwarnings("error")
AGENTS, ITEMS = ["Ada", "Ben", "Cy"], ["mop", "oven", "bins"]
TABLE = {a: {o: 1 + i * n for n, o in enumerate(ITEMS)} for i, a in enumerate(AGENTS)}


@pytest.fixture
def read(tmp_path):
    def rounds(rota, values=TABLE, **options):
        if isinstance(rota, str):
            (tmp_path / "rota.csv").write_text(rota.replace(" / ", "\n") + "\n")
            rota = tmp_path / "rota.csv"
        instance = Read.of(values, Reading(**options)).instance
        schedule = as_schedule(rota, instance)
        assert schedule.agents == instance.holders
        return list(schedule.each_round())

    return rounds


def layouts(rounds, copies):
    """Each round gives the sorted agents of each item."""
    weeks = [f"week {number + 1}" for number in range(len(rounds))]
    named = [{o: [AGENTS[a] for a in takers] for o, takers in one.items()} for one in rounds]
    held = [{a: [o for o in one for b in one[o] if b == a] for a in AGENTS} for one in named]
    slots = [(o, c) for o in ITEMS for c in range(copies.get(o, 1))]
    by_copy = [[o for o, _ in slots], *([[*r[o], "", ""][c] for o, c in slots] for r in named)]
    by_item = [ITEMS, *([" & ".join(one[o]) for o in ITEMS] for one in named)]
    by_person = [AGENTS, *([" + ".join(one[a]) for a in AGENTS] for one in held)]
    tables = []
    for table in by_copy, by_item, by_person:
        labelled = [[label, *row] for label, row in zip(["", *weeks], table, strict=True)]
        tables += [labelled, list(zip_longest(*labelled))]
    numbered = list(enumerate(named, 1))
    for lines in (
        [(w, o, " & ".join(r[o])) for w, r in numbered for o in r],
        [
            line
            for w, r in numbered
            for line in [(w, o, a) for o in r for a in r[o]] or [(w, "", "")]
        ],
    ):
        tables.append([("week", "chore", "person"), *lines])
    yield from (" / ".join(",".join(map(str, row)) for row in table) for table in tables)
    yield held
    yield [[[ITEMS.index(o) for o in one[a]] for a in AGENTS] for one in held]


def test_every_layout_gives_the_same_rounds(read):
    for seed in range(40):
        chance, leftover = random.Random(seed), seed % 4 > 0
        copies = {o: 2 for o in ITEMS if chance.random() < 0.3}
        rounds, meant = [], []
        for _ in range(chance.randint(1, 3)):
            drawn = [
                sorted(chance.randrange(3 + 3 * leftover) for _ in range(copies.get(o, 1)))
                for o in ITEMS
            ]
            rounds.append({o: [a for a in d if a < 3] for o, d in zip(ITEMS, drawn, strict=True)})
            meant.append(tuple(min(a, 3) for takers in drawn for a in takers))
        for rota in layouts(rounds, copies) if min(map(min, meant)) < 3 else ():
            assert read(rota, copies=copies, leftover=leftover) == meant, (seed, rota)


def test_leftovers_may_be_absent_or_named(read):
    for rota in (
        "week,oven / 1,Ben / 2,nobody",
        "week,Ada,Ben,left over / 1,,oven,mop / 2,-,off,oven",
        "chore,week 1,week 2 / oven,Ben,-",
        "day,chore,week 1,week 2 / Mon,mop,, / Tue,oven,Ben,",
    ):
        assert read(rota, leftover=True) == [(3, 1, 3), (3, 3, 3)], rota
    assert read("name,week 1 / Ada, / Ben,mop + oven + bins / Cy,") == [(1, 1, 1)]


def test_the_columns_of_copies_may_be_numbered(read):
    for heading in "oven (1),oven (2)", "oven,oven.1", "oven 1,oven 2":
        rota = f"week,{heading},mop,bins / 1,Ben,Ben,Ada,Cy"
        assert read(rota, copies="oven=2") == [(0, 1, 1, 2)]


@pytest.mark.parametrize("leftover", [False, True])
@pytest.mark.parametrize("seats", ["person 1,person 2", "first,second", "Lead,Backup", "1st,2nd"])
def test_a_duty_may_have_a_column_for_each_of_its_people(read, seats, leftover):
    options = {"copies": "oven=2", "leftover": leftover}
    week = f"week,chore,{seats} / 1,oven,Ada,Ben / 1,mop,Cy, / 1,bins,-,Ben"
    assert read(week, **options) == [(2, 0, 1, 1)]
    later = " / 2,bins,Ada, / 2,mop,Ben, / 2,oven,Ben,Cy"
    assert read(f"Rota / {week}{later}", **options) == [(2, 0, 1, 1), (1, 1, 2, 0)]


def test_without_a_column_of_rounds_only_people_share_a_duty(read):
    lines, options = " / oven,Ada,Ben / mop,Cy,", {"copies": "oven=2", "leftover": True}
    assert read(f"chore,person 1,person 2{lines}", **options) == [(2, 0, 1, 3)]
    assert read(f"chore,first,second{lines}", **options) == [(2, 0, 3, 3), (3, 1, 3, 3)]


def test_a_fault_names_the_option_or_the_place(read):
    two, free = {"copies": "oven=2"}, {"leftover": True}
    for rota, options, message in (
        ("week,mop,oven,bins / 1,Ada,,Cy", {}, "line 2, column 3.*--leftover"),
        ("week,mop,oven / 1,Ada,Cy", {}, "'bins'.*--leftover"),
        ("week,Ada,Ben / 1,mop,oven", {}, "'bins'.*--leftover"),
        ("week,chore,person / 1,mop,Ada / 1,oven,Ben / 1,bins,", {}, "--leftover"),
        ([{"Ada": ["mop"]}], {}, "round 1: 'oven'.*--leftover"),
        ("week,mop,oven,bins / 1,Ada,Ben & Cy,Cy", {}, "--copies 'oven=2'"),
        ([{"Ada": ITEMS, "Ben": ["oven"]}], {}, "--copies 'oven=2'"),
        ("week,mop,oven,bins / 1,Ada,Ben,Cy", two, "copy 2 of 'oven'.*--leftover"),
        ("week,mop,oven,bins / 1,Ada,Ada & Ben & Cy,Cy", two, "it has 2 copies"),
        ("week,mop,oven,bins / 1,Ada,Ada & Bem,Cy", two, "no agent 'Bem'"),
        ("mopp,oven / Ada,Ben", free, "'mopp' is no item"),
        ("week,mop,ovn / 1,Ada,Ben & Cy", two | free, "'ovn' is no item"),
        ("week,chore,first half,second half / 1,oven,Ada,Ben / 2,mop,Ben,", two | free, "a round"),
        ("week,chore,Sat,Sun / 1,oven,Ada,Ben / 2,mop,Ben,Cy", two | free, "'person 1'"),
        ("week,chore,lead,backup / 1,oven,Ada,Ben / 2,oven,Cy,Bem", two, "D3.*no agent 'Bem'"),
        ("week,chore,lead,backup / 1,oven,Ada,Ben / 1,mop,Cy,", free, "--copies 'oven=2'"),
        ("week,day,chore,person / 1,Mon,mop,Ada / 1,Tue,mop,Cy / 2,Mon,bins,Cy", free, "any of"),
    ):
        with pytest.raises(InputError, match=message):
            read(rota, **options)


def test_rounds_that_leftovers_put_in_doubt_are_warned_of(read):
    for rota, message in (
        ("week,chore,person / 1,mop,Ada / 3,bins,Ben", "no line has the round 2"),
        ("shift,chore,person / A,mop,Ada / B,bins,Ben", "all lines are read as one round"),
        ("shift,chore,person / A,mop,Ada / B,mop,Ben", "'shift' is read as the rounds"),
        ("week,chore,person / 1,mop,Ada / n/a,bins,Ben", "'n/a' is read as a round of its own"),
        ("week,chore,A,B / 1,mop,Ada,Cy / 1,bins,Ben,", "each column of agents is read as a round"),
        ("week,chore,person,staff / 1,mop,Ada,71 / 2,mop,Cy,9", "'staff' is left out"),
        ("week,chore,person,staff no / 1,mop,Ada,71 / 2,mop,Cy,9", "'staff no' is left out"),
        ("week,mop,bins / 1,Ada, / see the fridge,,", "a round in which all is left over"),
        ("week,Ada,Ben / 1,mop, / see the fridge,,", "a round in which all is left over"),
    ):
        with pytest.warns(InputWarning, match=message):
            read(rota, leftover=True)


def test_an_answer_and_its_certificate_read_back(read):
    tables = {"rounds": [TABLE, {agent: {"oven": 1} for agent in AGENTS}]}
    options = {"copies": "oven=2", "leftover": True, "at_most": 1}
    answer = solve(tables, 3, overall="ef1", at_least="Ada=1", **options)
    proved = answer.certificate.to_dict()
    rounds = read(answer.schedule, tables, **options)
    assert read(proved, tables, **options) == rounds
    assert [len(owners) for owners in rounds] == [4, 2, 4] and 3 in rounds[0]
    assert sum(owners.count(0) for owners in rounds) == sum(answer.counts["Ada"].values()) == 3
