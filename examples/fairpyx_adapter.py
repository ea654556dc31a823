"""fairpyx's two-agent repeated algorithms as f(utilities, k). Install fairpyx yourself."""

from fairpyx.algorithms.igarashi_lackner_nardi_novaro_repeated import algorithm1, algorithm2


def as_dicts(utilities):
    return {agent: dict(enumerate(row)) for agent, row in enumerate(utilities)}


def two_rounds(utilities, k):
    return algorithm1(as_dicts(utilities))


def even_rounds(utilities, k):
    return algorithm2(k, as_dicts(utilities))
