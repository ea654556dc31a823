"""An algorithm as a user would write it: agents pick in turn, and the first picker rotates."""


def round_robin(utilities, k):
    n, m = len(utilities), len(utilities[0])
    rounds = []
    for first in range(k):
        left, bundles = list(range(m)), [[] for _ in range(n)]
        for turn in range(m):
            agent = (first + turn) % n
            best = max(left, key=lambda item: utilities[agent][item])
            left.remove(best)
            bundles[agent].append(best)
        rounds.append(bundles)
    return rounds
