"""Spec.v says what the naive definitions say. Coq runs tests that are proved equivalent to it."""

import re
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, groupby, pairwise, permutations, product
from random import Random

from tests import naive
from tests.coq import random_cases

# By the naive name: the name in the tests, and the name in the specification.
NAMES = {
    "ef": ("EF", "envy_free"),
    "ef1": ("EF1", "ef1"),
    "weak-ef1": ("WeakEF1", "weak_ef1"),
    "efx": ("EFX", "efx"),
    "efx0": ("EFX0", "efx0"),
    "prop": ("PROP", "proportional"),
    "prop1": ("PROP1", "prop1"),
    "propx": ("PROPX", "propx"),
    "mms": ("MMS", "maximin_fair"),
    "po": ("PO", "pareto_optimal"),
    "fpo": ("FPO", "fractionally_pareto_optimal"),
}
TESTS = {"overall": "decide", "per_round": "decide_per_round", "cumulative": "decide_cumulative"}
HEAD = """From Coq Require Import List QArith.
From Fairrounds Require Import Spec Counts Goals Decide DecideFamilies.
Import ListNotations.
Open Scope nat_scope.
Set Printing Depth 1000000.
"""
BATCH = 50

# Agents, items and rounds. PO and MMS go through at most 1,225 matrices.
SHAPES = [(1, 1, 1), (1, 3, 2), (2, 1, 4), (2, 2, 2), (2, 2, 3), (2, 2, 4), (2, 3, 1), (2, 3, 2)]
SHAPES += [(2, 3, 3), (2, 3, 4), (2, 4, 1), (2, 4, 2), (2, 5, 1), (3, 1, 4), (3, 2, 1), (3, 2, 2)]
SHAPES += [(3, 2, 3), (3, 2, 4), (3, 3, 1), (3, 3, 2), (3, 4, 1), (4, 1, 4), (4, 2, 1), (4, 2, 2)]
SHAPES += [(4, 2, 3), (4, 3, 1)]
LARGER_SHAPES = [(3, 4, 4), (4, 2, 4), (4, 5, 2), (5, 5, 1), (6, 6, 2)]


def listed(terms):
    return f"[{'; '.join(map(str, terms))}]"


def rational(value):
    return f"({value.numerator} # {value.denominator})%Q"


def instance(rows):
    return f"(table {listed(listed(map(rational, row)) for row in rows)})"


def play(blocks):
    return f"(play {listed(f'(({repeat})%Z, {listed(owners)})' for repeat, owners in blocks)})"


def in_blocks(sequence):
    return play((len(list(run)), owners) for owners, run in groupby(sequence))


def evaluated(coq, terms, keys, definitions=""):
    """Each term is a list of Booleans, one for each key."""
    batches = (listed(terms[start : start + BATCH]) for start in range(0, len(terms), BATCH))
    printed = coq(HEAD + definitions + "".join(f"\nEval vm_compute in {b}." for b in batches))
    answers = [re.findall("true|false", one) for one in re.findall(r"\[([^][]*)\]", printed)]
    assert len(answers) == len(terms)
    return [{k: word == "true" for k, word in zip(keys, one, strict=True)} for one in answers]


holds = cache(naive.holds)


def naive_verdict(scope, axiom, rows, sequence):
    parts = {
        "overall": [sequence],
        "per_round": [(owners,) for owners in sequence],
        "cumulative": [sequence[: t + 1] for t in range(len(sequence))],
    }
    return all(holds(axiom, rows, part) for part in parts[scope])


def agreed_verdicts(coq, cases, axioms):
    """For each case, by scope and axiom, what Coq and the naive definitions both say."""
    keys = list(product(naive.SCOPES, axioms))
    tests = listed(f"{TESTS[scope]} {NAMES[axiom][0]} u s" for scope, axiom in keys)
    terms = [f"judge {instance(rows)} {in_blocks(sequence)}" for rows, sequence in cases]
    said = evaluated(coq, terms, keys, f"Definition judge u s := {tests}.")
    verdicts, differences = [], []
    for (rows, sequence), in_coq in zip(cases, said, strict=True):
        defined = naive.defined_for(rows)
        expected = {key: naive_verdict(*key, rows, sequence) for key in keys if key[1] in defined}
        differences += [(key, rows, sequence) for key in expected if expected[key] != in_coq[key]]
        verdicts.append(expected)
    assert not differences, Counter(key for key, *_ in differences)
    return verdicts


def assert_both_answers(verdicts, keys, times):
    seen = Counter(pair for verdict in verdicts for pair in verdict.items())
    assert {pair: seen[pair] for pair in product(keys, [True, False]) if seen[pair] < times} == {}


def assert_told_apart(verdicts, pairs, times):
    seen = {(a, b): sum(v[a] != v[b] for v in verdicts if a in v and b in v) for a, b in pairs}
    assert {pair: count for pair, count in seen.items() if count < times} == {}


def test_the_tests_are_equivalent_to_the_words_of_the_specification(coq):
    assert tuple(NAMES) == naive.ALL_AXIOMS
    theorems = [
        f"Definition {scope}_{name} : forall k u s, 0 < agents u -> sequence_of k u s ->"
        f" ({test} {name} u s = true <-> {scope} {word} u s) := decide_{scope}_spec {name}."
        for (scope, test), (name, word) in product(TESTS.items(), NAMES.values())
    ]
    everything = ", ".join(f"{scope}_{name}" for scope in TESTS for name, _ in NAMES.values())
    ending = f"\nDefinition everything := ({everything}).\nPrint Assumptions everything."
    assert coq(HEAD + "\n".join(theorems) + ending) == "Closed under the global context\n"


def test_every_axiom_in_every_scope(coq):
    cases = random_cases.played(Random(1), SHAPES, tables=28)
    assert len(cases) >= 3000
    verdicts = agreed_verdicts(coq, cases, naive.ALL_AXIOMS)
    assert_both_answers(verdicts, product(naive.SCOPES, naive.ALL_AXIOMS), times=150)
    axioms = list(combinations(naive.ALL_AXIOMS, 2))
    assert_told_apart(verdicts, [((s, a), (s, b)) for s in TESTS for a, b in axioms], times=40)
    scopes = list(product(combinations(TESTS, 2), NAMES))
    # Efficiency passes from a sequence to its prefixes, so there the two scopes are one.
    scopes = [(two, a) for two, a in scopes if "per_round" in two or a not in ("po", "fpo")]
    assert_told_apart(verdicts, [((s, a), (t, a)) for (s, t), a in scopes], times=40)


def test_larger_tables_on_the_axioms_that_need_no_enumeration(coq):
    axioms = [axiom for axiom in naive.ALL_AXIOMS if axiom not in ("po", "mms")]
    verdicts = agreed_verdicts(coq, random_cases.played(Random(2), LARGER_SHAPES, 6), axioms)
    assert_both_answers(verdicts, product(naive.SCOPES, ["fpo"]), times=30)


def test_fpo_finds_a_trade_that_needs_every_agent(coq):
    """Agent i holds item i, worth 2 to her, and wants only the next. One value decides."""
    cases = []
    for agents, last in product(range(2, 8), [Fraction(199, 100), 2, Fraction(201, 100)]):
        rows = [[2 * ((o - i) % agents <= 1) for o in range(agents)] for i in range(agents)]
        rows[-1][0] = last
        cases.append((naive.frozen(rows), (tuple(range(agents)),)))
    verdicts = agreed_verdicts(coq, cases, ["fpo"])
    assert [verdict["overall", "fpo"] for verdict in verdicts] == [True, True, False] * 6


def test_families_of_instances(coq):
    rng, terms, expected = Random(3), [], []
    for _ in range(400):
        agents, items = rng.randint(1, 3), rng.randint(1, 3)
        rows = random_cases.table(rng, agents, items)
        values = [value for row in rows for value in row]
        shape = rng.choice([(agents, items), (items, agents), (agents + 1, items), (agents, 2)])
        allowed = [Fraction(7), *rng.sample(values, len(values) - rng.randrange(2))]
        unreduced = listed(f"({3 * q.numerator} # {3 * q.denominator})%Q" for q in allowed)
        families = {
            "has_shape n m": shape == (agents, items),
            "goods": min(values) >= 0,
            "chores": max(values) <= 0,
            "nonzero": 0 not in values,
            "values_among allowed": set(values) <= set(allowed),
            "identical": len(set(rows)) == 1,
            "same_order": all(a >= b for row in rows for a, b in pairwise(row)),
        }
        terms.append(f"judge {shape[0]} {shape[1]} {unreduced} {instance(rows)}")
        expected.append(families)
    judge = f"Definition judge n m allowed u := {listed(f'decide_{f} u' for f in families)}."
    assert evaluated(coq, terms, families, judge) == expected
    assert_both_answers(expected, families, times=50)


def test_a_sequence_has_k_rounds_that_give_each_item_to_an_agent(coq):
    rng, terms, expected, faults = Random(4), [], [], Counter()
    for _ in range(400):
        agents, items, k = rng.randint(1, 4), rng.randint(1, 4), rng.randint(1, 4)
        rows = random_cases.table(rng, agents, items)
        sequence = list(map(list, random_cases.at_random(rng, rows, k)))
        fault = rng.choice(["none", "none", "rounds", "short", "long", "unknown agent"])
        damaged = rng.choice(sequence)
        if fault == "rounds":
            k = rng.choice([k - 1, k + 1, -k])
        elif fault == "short":
            damaged.pop()
        elif fault == "long":
            damaged.append(0)
        elif fault == "unknown agent":
            damaged[rng.randrange(items)] = agents
        terms.append(f"[decide_sequence_of ({k}) {instance(rows)} {listed(map(listed, sequence))}]")
        expected.append({"valid": fault == "none"})
        faults[fault] += 1
    assert evaluated(coq, terms, ["valid"]) == expected
    assert len(faults) == 5 and min(faults.values()) >= 40


def numbers(text):
    return [int(number) for number in re.findall(r"-?\d+", text)]


def test_a_table_has_a_row_for_each_agent(coq):
    rng = Random(5)
    tables = [random_cases.table(rng, *shape) for shape in product(range(1, 5), repeat=2)]
    cells = (
        "Definition cells u := (agents u, items u, map (fun i => map (fun o =>"
        " (Qnum (utility u i o), Qden (utility u i o))) (seq 0 (items u))) (seq 0 (agents u)))."
    )
    printed = coq(HEAD + cells + "".join(f"\nCompute cells {instance(rows)}." for rows in tables))
    assert list(map(numbers, printed.split("=")[1:])) == [
        [len(rows), len(rows[0]), *(n for row in rows for q in row for n in q.as_integer_ratio())]
        for rows in tables
    ]


def test_play_repeats_each_block_in_order(coq):
    blocks = [(3, (0, 1)), (1, (2, 0)), (0, (1, 1)), (-2, (2, 2)), (2, (1, 0))]
    schedules = [(), *permutations(blocks, 3)]
    printed = coq(HEAD + "\n".join(f"Compute {play(schedule)}." for schedule in schedules))
    rounds = (re.findall(r"\[([^][]+)\]", sequence) for sequence in printed.split("=")[1:])
    found = [[tuple(numbers(owners)) for owners in sequence] for sequence in rounds]
    assert found == list(map(naive.expand, schedules))
