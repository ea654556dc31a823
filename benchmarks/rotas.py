"""Seeded rotas with a rule, asked for EF+PO.

In `caps` everyone gets equally many items in each round, give or take one. In `bans` there is one
ban for every two items. In `entitled` the agents work two to five days a week. `staff` has both
the caps and the bans, for 20 to 50 agents.
"""

import random
from itertools import product

import families
from changing import FAMILIES, SHAPES


def caps(chance, agents, items):
    return {"at_least": items // agents, "at_most": -(-items // agents)}


def bans(chance, agents, items):
    cells = [[agent, item] for agent, item in product(range(agents), range(items))]
    return {"cannot": sorted(chance.sample(cells, items // 2))}


def entitled(chance, agents, items):
    return {"entitlements": [*(chance.choice((3, 4, 5, 5)) for _ in range(agents - 1)), 2]}


def staff(chance, agents, items):
    return caps(chance, agents, items) | bans(chance, agents, items)


RULES = (caps, bans, entitled)
STAFF_SHAPES = [(20, 20, 52), (20, 40, 26), (30, 30, 52), (30, 20, 52), (40, 60, 52), (50, 50, 52)]


def rota(rule, family, shape, seed):
    asked = families.question(family, rule.__name__, shape, seed)
    return asked | rule(random.Random(f"{asked['id']}-rule"), *shape[:2])


def questions(seed):
    for rule, shape, family in product(RULES, SHAPES, FAMILIES):
        yield rota(rule, family, shape, seed)
    for shape, family in product(STAFF_SHAPES, FAMILIES):
        yield rota(staff, family, shape, seed)
