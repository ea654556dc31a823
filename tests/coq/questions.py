"""Seeded certificates across the axioms and scopes."""

import fairrounds
from tests import naive

_POOLS = [[0, 1, 2, 3, 7], [-5, -2, -1, 0], [-3, -1, 0, 1, 2, "7/2"], [1, 2], [-1, -2]]


def table(generator):
    pool, items = generator.choice(_POOLS), generator.randint(1, 4)
    rows = [generator.choices(pool, k=items) for _ in range(generator.randint(2, 3))]
    return [rows[0], *rows[:-1]] if generator.random() < 0.3 else rows


def answers(generator, count):
    for _ in range(count):
        rows = table(generator)
        axioms = naive.defined_for(rows)
        goal = {scope: generator.sample(axioms, generator.randrange(3)) for scope in naive.SCOPES}
        yield fairrounds.solve(rows, generator.randint(1, 5), **goal).certificate.to_dict()


def block(repeat, owners):
    bundles = {}
    for item, agent in enumerate(owners):
        bundles.setdefault(f"agent{agent + 1}", []).append(f"item{item + 1}")
    return {"repeat": repeat, "bundles": bundles}


def audits(generator, count):
    for _ in range(count):
        rows = table(generator)
        agents = range(len(rows))
        blocks = [
            block(generator.randint(1, 3), generator.choices(agents, k=len(rows[0])))
            for _ in range(generator.randint(1, 3))
        ]
        goal = dict.fromkeys(naive.SCOPES, "mms")  # every other axiom is judged unasked
        yield fairrounds.audit(rows, blocks, **goal).certificate.to_dict()
