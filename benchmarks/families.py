"""Seeded questions in four tiers. Every value is generated; none comes from real data."""

import random
from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

Rows = list[list[int]]
Question = dict[str, Any]


def ratings(chance: random.Random, agents: int, items: int) -> Rows:
    """Hundredths from -10 to 10: an item's appeal, a rater's mood, and taste."""
    appeal = [chance.gauss(80, 170) for _ in range(items)]
    moods = [chance.gauss(0, 220) for _ in range(agents)]
    return [
        [max(-999, min(999, round(chance.gauss(a + mood, 420)))) for a in appeal] for mood in moods
    ]


def bids(chance: random.Random, agents: int, items: int) -> Rows:
    """About 1,000 points each, on a few items, of which some are popular."""
    popularity = [chance.paretovariate(1.5) for _ in range(items)]
    rows = []
    for _ in range(agents):
        wanted = chance.choices(range(items), popularity, k=chance.randint(2, 2 + items // 2))
        stakes = {item: chance.expovariate(1) for item in wanted}
        rows.append([round(1000 * stakes.get(o, 0) / sum(stakes.values())) for o in range(items)])
    return rows


def chores(chance: random.Random, agents: int, items: int) -> Rows:
    """Minutes, on which people roughly agree."""
    minutes = [chance.randint(5, 60) for _ in range(items)]
    return [[-max(1, round(m * chance.uniform(0.6, 1.4))) for m in minutes] for _ in range(agents)]


def scale(chance: random.Random, agents: int, items: int) -> Rows:
    """Burdens from 1 to 5, with many ties."""
    levels = [chance.randint(1, 5) for _ in range(items)]
    return [
        [-min(5, max(1, v + chance.choice((-1, 0, 0, 1)))) for v in levels] for _ in range(agents)
    ]


def twins(chance: random.Random, agents: int, items: int) -> Rows:
    """All agents but one are identical, and that one is close to them."""
    sign = chance.choice((1, -1))
    twin = [chance.randint(1, 30) for _ in range(items)]
    other = [max(1, value + chance.randint(-6, 6)) for value in twin]
    return [[sign * value for value in row] for row in [twin] * (agents - 1) + [other]]


EVERYDAY = (ratings, bids, chores, scale)

TIERS: dict[str, tuple[tuple[Callable[..., Rows], ...], list[tuple[int, int, int]]]] = {
    "everyday": (EVERYDAY, [
        (2, 12, 4), (2, 23, 52), (3, 6, 6), (3, 12, 12), (4, 6, 4), (4, 10, 12), (4, 16, 52),
        (5, 12, 10), (6, 12, 30), (6, 20, 12),
    ]),
    "tight": ((chores, scale, twins), [
        (3, 3, 2), (3, 3, 3), (3, 4, 2), (3, 8, 1), (4, 4, 2), (4, 4, 3), (4, 5, 2), (4, 8, 1),
        (5, 5, 2), (5, 6, 2),
    ]),
    "large": (EVERYDAY, [(8, 12, 4), (8, 20, 8), (10, 20, 10), (10, 23, 52), (15, 23, 30)]),
    "twins": ((twins,), [
        (4, 6, 2), (4, 10, 12), (5, 5, 5), (5, 8, 2), (5, 12, 10), (6, 6, 6), (6, 10, 2),
        (6, 20, 12), (8, 12, 4), (8, 20, 8),
    ]),
}  # fmt: skip


def question(
    family: Callable[..., Rows], tier: str, shape: tuple[int, int, int], seed: int
) -> Question:
    agents, items, rounds = shape
    name = f"{tier}-{family.__name__}-{agents}x{items}-k{rounds}-seed{seed}"
    utilities = family(random.Random(name), agents, items)
    return {
        "id": name,
        "tier": tier,
        "utilities": utilities,
        "k": rounds,
        "overall": ["ef", "po"],
        "per_round": [],
    }


def questions(seed: int) -> Iterator[Question]:
    for tier, (families, shapes) in TIERS.items():
        for shape, family in product(shapes, families):
            yield question(family, tier, shape, seed)
