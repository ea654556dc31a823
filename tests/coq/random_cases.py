"""Seeded tables and sequences, of which many are fair or efficient and many just fail to be."""

from fractions import Fraction

from tests import naive
from tests.generators import PALETTES

FRACTIONS = sorted({Fraction(top, bottom) for top in range(-4, 5) for bottom in (1, 2, 3)})
VALUES = [*PALETTES, FRACTIONS, FRACTIONS[len(FRACTIONS) // 2 :], [0, 0, 1, 2, 3], range(1, 5)]
# Long numbers are slow in Coq, so few tables have them.
CHANCES = [1 if all(len(str(value)) < 10 for value in values) else 0.1 for values in VALUES]


def table(rng, agents, items):
    (values,) = rng.choices(VALUES, CHANCES)
    rows = []
    for _ in range(agents):
        twin = rows and rng.random() < 0.2
        rows.append(rng.choice(rows) if twin else rng.choices(values, k=items))
    return naive.frozen(rows)


def at_random(rng, rows, rounds):
    return tuple(tuple(rng.randrange(len(rows)) for _ in rows[0]) for _ in range(rounds))


def to_highest_bidders(rng, rows, rounds):
    weights = rng.choices([1, 2, 3], k=len(rows))

    def winner(column):
        return max(range(len(rows)), key=lambda i: (weights[i] * column[i], rng.random()))

    return tuple(tuple(map(winner, zip(*rows, strict=True))) for _ in range(rounds))


def nearly_efficient(rng, rows, rounds):
    sequence = list(map(list, to_highest_bidders(rng, rows, rounds)))
    rng.choice(sequence)[rng.randrange(len(rows[0]))] = rng.randrange(len(rows))
    return tuple(map(tuple, sequence))


def in_rotation(rng, rows, rounds):
    (first,) = at_random(rng, rows, 1)
    return tuple(tuple((owner + t) % len(rows) for owner in first) for t in range(rounds))


def fairest_of_many(rng, rows, rounds):
    """By leximin, on what each agent gets beyond her share. Floats only choose the case."""
    floats = [[float(value / (sum(map(abs, row)) or 1)) for value in row] for row in rows]

    def surpluses(sequence):
        found = [-rounds * sum(row) / len(rows) for row in floats]
        for owners in sequence:
            for item, owner in enumerate(owners):
                found[owner] += floats[owner][item]
        return sorted(found)

    return max((at_random(rng, rows, rounds) for _ in range(30)), key=surpluses)


WAYS = (at_random, to_highest_bidders, nearly_efficient, in_rotation, fairest_of_many)


def played(rng, shapes, tables):
    """So many tables of each shape (agents, items, rounds), played in every way. No case twice."""
    cases = []
    for agents, items, rounds in shapes * tables:
        rows = table(rng, agents, items)
        cases += [(rows, way(rng, rows, rounds)) for way in WAYS]
    return list(dict.fromkeys(cases))
