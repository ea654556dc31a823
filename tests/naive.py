"""The paper's definitions, word for word, on explicit copies. Shares no code with the product."""

from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product

AXIOMS = ("ef", "ef1", "weak-ef1", "prop", "po")


def frozen(utilities):
    return tuple(tuple(Fraction(value) for value in row) for row in utilities)


def bundles(agents, sequence):
    """Each agent's set of (round, item) copies."""
    return [
        {
            (r, o)
            for r, owners in enumerate(sequence)
            for o, owner in enumerate(owners)
            if owner == i
        }
        for i in range(agents)
    ]


def value(row, bundle):
    return sum(row[item] for _, item in bundle)


def sequences(agents, items, rounds):
    return combinations_with_replacement(product(range(agents), repeat=items), rounds)


def profile(utilities, sequence):
    return tuple(map(value, utilities, bundles(len(utilities), sequence)))


@cache
def profiles(utilities, rounds):
    single = {profile(utilities, s) for s in sequences(len(utilities), len(utilities[0]), 1)}
    if rounds == 1:
        return single
    shorter = profiles(utilities, rounds - 1)
    return {tuple(map(sum, zip(a, b, strict=True))) for a in shorter for b in single}


def pair_is_fine(axiom, row, mine, theirs):
    if value(row, mine) >= value(row, theirs):
        return True
    if axiom == "ef1":
        return any(value(row, mine - {o}) >= value(row, theirs - {o}) for o in mine | theirs)
    return axiom == "weak-ef1" and any(
        value(row, mine | {o}) >= value(row, theirs - {o})
        or value(row, mine - {o}) >= value(row, theirs | {o})
        for o in mine | theirs
    )


def holds(axiom, utilities, sequence):
    utilities = frozen(utilities)
    shares = bundles(len(utilities), sequence)
    own = profile(utilities, sequence)
    if axiom == "po":
        return not any(
            other != own and all(a >= b for a, b in zip(other, own, strict=True))
            for other in profiles(utilities, len(sequence))
        )
    if axiom == "prop":
        owed = [len(sequence) * sum(row) / len(utilities) for row in utilities]
        return all(got >= share for got, share in zip(own, owed, strict=True))
    return all(
        pair_is_fine(axiom, row, mine, theirs)
        for row, mine in zip(utilities, shares, strict=True)
        for theirs in shares
    )


def meets(utilities, sequence, overall, per_round=()):
    return all(holds(a, utilities, [owners]) for a in per_round for owners in sequence) and all(
        holds(axiom, utilities, sequence) for axiom in sorted(overall, key=AXIOMS.index)
    )


def exists(utilities, rounds, overall, per_round=()):
    everything = product(range(len(utilities)), repeat=len(utilities[0]))
    allowed = [owners for owners in everything if meets(utilities, [owners], (), per_round)]
    return any(
        meets(utilities, sequence, overall)
        for sequence in combinations_with_replacement(allowed, rounds)
    )


def expand(blocks):
    return [tuple(owners) for repeat, owners in blocks for _ in range(repeat)]


def sequence_of(certificate):
    blocks = certificate.to_dict()["proof"]["schedule"]
    return expand((block["repeat"], block["owners"]) for block in blocks)


def claim_is_true(claim):
    found = exists(claim["utilities"], claim["rounds"], claim["overall"], claim["per_round"])
    return found == (claim["status"] == "exists")


def small_cases_hold(claim):
    """Any kind of claim, for those of its k that can be enumerated."""
    rows, rounds = claim["utilities"], claim["rounds"]
    ks = [rounds] if isinstance(rounds, int) else range(rounds["from"], 8, rounds["step"])
    ks = [k for k in ks if len(rows) ** (len(rows[0]) * k) <= 10**7] if len(rows) > 1 else ks[:1]
    if claim["status"] != "audit":
        return all(claim_is_true(claim | {"rounds": k}) for k in ks if k < 30)
    if not ks or ks[0] >= 30:
        return True
    sequence = expand((block["repeat"], block["owners"]) for block in claim["schedule"])
    broken = [([a], []) for a in claim["fails"]["overall"]] + [
        ([], [a]) for a in claim["fails"]["per_round"]
    ]
    fine = len(sequence) == rounds and meets(rows, sequence, claim["overall"], claim["per_round"])
    return fine and not any(meets(rows, sequence, *goal) for goal in broken)
