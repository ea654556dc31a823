"""Algorithms for `verify` to judge: sound ones, and each with one planted bug."""

import math
import os
import random
import sys
from fractions import Fraction

import numpy as np


def swap(utilities, k):
    """EF for two agents and even k."""
    everything = list(range(len(utilities[0])))
    return [[everything, []], [[], everything]] * (k // 2)


def hoard(utilities, k):
    return [[list(range(len(utilities[0]))), []]] * k


def to_highest(utilities, k, key=lambda value: value):
    """PO: each item goes to whoever values it most."""
    bundles = {agent: [] for agent in range(len(utilities))}
    for item, column in enumerate(zip(*utilities, strict=True)):
        bundles[max(bundles, key=lambda agent: key(column[agent]))].append(item)
    return [bundles] * k


def by_share(utilities, k, divide=lambda a, b: a / b):
    """PO, with sums, abs and ratios."""
    totals = [sum(abs(value) for value in row) or 1 for row in utilities]
    return to_highest(
        [[divide(v, t) for v in r] for r, t in zip(utilities, totals, strict=True)], k
    )


def by_fractions(utilities, k):
    return by_share(utilities, k, Fraction)


def picking(utilities, k, order=(0, 1), best=max):
    """EF1 in every round, for goods."""
    left, bundles = list(range(len(utilities[0]))), [[], []]
    for turn in range(len(left)):
        agent = order[turn % len(order)]
        ranked = sorted(left, key=lambda item: min(utilities[agent][item], math.inf))
        left.remove(item := ranked[-1 if best is max else 0])
        bundles[agent].append(item)
    return [bundles] * k


def when(trigger, then=hoard):
    return lambda utilities, k: (then if trigger(utilities) else swap)(utilities, k)


def one_each(utilities, k):
    return [[[0], [1]]] * k


def loop(utilities, k):
    while True:
        pass


def swallowed_float(utilities, k):
    try:  # noqa: SIM105
        float(utilities[0][0])
    except BaseException:
        pass
    return swap(utilities, k)


def with_numpy(utilities, k):
    return to_highest(np.array(utilities).tolist(), k)


EF, PO, EF1 = (
    {"overall": "ef"},
    {"overall": "po"},
    {"overall": "", "per_round": "ef1", "domain": "goods"},
)

SOUND = {
    "swap": (swap, EF),
    "max": (to_highest, PO),
    "ratios": (by_share, PO),
    "fractions": (by_fractions, PO),
    "sorted": (picking, EF1),
}

PLANTED = {
    "7919": (when(lambda u: u[0][0] > 0 and u[1][1] == 7919 * u[0][0] > -u[1][0]), EF, "ef"),
    "tie": (when(lambda u: u[0][0] == u[0][1] == u[1][0] != 0), EF, "ef"),
    "narrow": (when(lambda u: 0 < 1000 * u[1][0] < 1), EF, "ef"),
    "product": (when(lambda u: u[0][0] * u[1][1] == 6 * u[0][1] * u[1][0] > 0), EF, "ef"),
    "abs": (lambda u, k: to_highest(u, k, abs), PO, "po"),
    "zeros": (lambda u, k: to_highest(u, k, lambda value: max(value, 0)), PO, "po"),
    "float-tie": (when(lambda u: all(math.isclose(*row) for row in u), one_each), EF, "ef"),
    "picks-twice": (lambda u, k: picking(u, k, order=(0, 0, 1)), EF1, "ef1"),
    "divides": (lambda u, k: swap([[v / sum(row) for v in row] for row in u], k), EF, "exception"),
    "drops-null": (when(lambda u: u[0][1] == 0, lambda u, k: [[[0], []]] * k), EF, "malformed"),
    "gives-twice": (when(lambda u: u[0][1] > 5, lambda u, k: [[[0, 1], [1]]] * k), EF, "malformed"),
    "one-round": (when(lambda u: u[0][0] < 0, lambda u, k: hoard(u, 1)), EF, "malformed"),
    "no-result": (when(lambda u: u[0][0] < 0, lambda u, k: None), EF, "malformed"),
    "exits": (when(lambda u: u[0][0] > 3, lambda u, k: sys.exit(0)), EF, "exit"),
    "kills": (when(lambda u: u[0][0] > 3, lambda u, k: os._exit(0)), EF, "exit"),
    "loops": (when(lambda u: u[0][0] == 17, loop), EF | {"time_limit": 12}, "no-return"),
    "types": (when(lambda u: isinstance(u[0][0], int)), EF, "ef"),
}

NOT_SYMBOLIC = {
    "float": (swallowed_float, EF, "float"),
    "hash": (lambda u, k: {u[0][0]: swap(u, k)}[u[0][0]], EF, "hashes"),
    "numpy": (with_numpy, PO, "numpy"),
    "text": (lambda u, k: print(u) or swap(u, k), EF, "text"),
    "random": (lambda u, k: random.sample(swap(u, k), k), EF, "random"),
    "own-generator": (lambda u, k: random.Random().sample(swap(u, k), k), EF, "random"),
}
