"""Splitting counts into evenly loaded rounds.

Each agent's copies are sorted by size, goods and chores apart, and cut into groups of k. Every
round takes one copy from each full group and at most one from the last. Her utility in two rounds
then differs by at most one good and one chore. The rounds are perfect matchings of a k-regular
bipartite graph, peeled with multiplicities, so the cost does not grow with k.
"""

from collections import deque

from .deadline import Deadline
from .instance import Utilities
from .model import Counts, Model, copies_in
from .schedule import Schedule
from .splitting import split

Group = dict[int, int]  # copies by item; negative items are fillers


def spread(utilities: Utilities, counts: Counts, deadline: Deadline) -> Schedule:
    """
    >>> spread([[-1, -1], [-1, -1]], ((5, 5), (5, 5)), Deadline()).listed
    (Listed(times=5, owners=(0, 1)), Listed(times=5, owners=(1, 0)))
    """
    (rounds,) = set(copies_in(counts))
    owners = [column.index(max(column)) for column in zip(*counts, strict=True)]
    holders, groups = _cut_into_groups(utilities, counts, rounds)
    _fill_up(groups, rounds)
    group_of: dict[int, int] = {}
    item_of: dict[int, int] = {}
    blocks = []
    while rounds:
        deadline.check()
        for index in range(len(groups)):
            if index not in item_of:
                _augment(index, groups, group_of, item_of)
        repeat = min((groups[index][item] for index, item in item_of.items()), default=rounds)
        for index, item in list(item_of.items()):
            if item >= 0:
                owners[item] = holders[index]
            groups[index][item] -= repeat
            if not groups[index][item]:
                del groups[index][item], item_of[index], group_of[item]
        blocks.append((repeat, tuple(owners)))
        rounds -= repeat
    return Schedule.merged(len(counts), blocks)


def even_rounds(model: Model, counts: Counts, deadline: Deadline) -> Schedule:
    """Of one table, and within its limits."""
    if model.limits:
        return split(model, counts, deadline)
    return spread(model.utilities, counts, deadline)


def spread_by_table(model: Model, counts: Counts, deadline: Deadline) -> list[Schedule]:
    """The rounds of each table. All of them must be played."""
    tables = range(len(model.tables))
    return [even_rounds(model.table(t), model.of_table(counts, t), deadline) for t in tables]


def spread_in_cycles(model: Model, counts: Counts, deadline: Deadline) -> Schedule:
    if not model.sizes:
        return even_rounds(model, counts, deadline)
    return Schedule.interleaved(spread_by_table(model, counts, deadline), model.sizes)


def _cut_into_groups(
    utilities: Utilities, counts: Counts, rounds: int
) -> tuple[list[int], list[Group]]:
    holders: list[int] = []
    groups: list[Group] = []
    for agent, (values, held) in enumerate(zip(utilities, counts, strict=True)):
        # An item that she holds in every round loads all rounds alike.
        by_size = sorted(
            (-abs(values[o]), o) for o, copies in enumerate(held) if 0 < copies < rounds
        )
        for chores in (False, True):
            room = 0
            for _, item in by_size:
                copies = held[item] if (values[item] < 0) == chores else 0
                while copies:
                    if not room:
                        holders.append(agent)
                        groups.append({})
                        room = rounds
                    groups[-1][item] = taken = min(copies, room)
                    copies -= taken
                    room -= taken
    return holders, groups


def _fill_up(groups: list[Group], rounds: int) -> None:
    filler, left = 0, 0
    for group in groups:
        room = rounds - sum(group.values())
        while room:
            if not left:
                filler, left = filler - 1, rounds
            group[filler] = taken = min(room, left)
            room -= taken
            left -= taken


def _augment(
    start: int, groups: list[Group], group_of: dict[int, int], item_of: dict[int, int]
) -> None:
    """Match one more group. A regular bipartite graph always has an augmenting path."""
    reached_from: dict[int, int] = {}
    queue = deque([start])
    free = None
    while free is None:
        index = queue.popleft()
        for item in groups[index]:
            if item not in reached_from:
                reached_from[item] = index
                if item not in group_of:
                    free = item
                    break
                queue.append(group_of[item])
    while free is not None:
        index = reached_from[free]
        released = item_of.get(index)
        group_of[free], item_of[index] = index, free
        free = released
