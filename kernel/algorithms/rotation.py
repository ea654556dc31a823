"""Proposition 4: pass the bundles round."""

from ..instance import Utilities
from ..schedule import Schedule


def rotation(utilities: Utilities, rounds: int) -> Schedule:
    """EF overall when k is a multiple of n: everyone gets every item equally often.

    >>> rotation([[1, 5], [2, 3]], 4).counts
    ((2, 2), (2, 2))
    """
    agents, items = len(utilities), len(utilities[0])
    turns = ([(item + shift) % agents for item in range(items)] for shift in range(agents))
    return Schedule.merged(agents, ((rounds // agents, owners) for owners in turns))
