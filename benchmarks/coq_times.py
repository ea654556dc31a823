"""How long Coq takes on certificates of about 100 KB, beside the checker in Python.

After `make coq`, run `python -m benchmarks.coq_times [CERTIFICATE ...]`.
"""

import json
import random
import sys
import time
from pathlib import Path

import fairrounds
from benchmarks import families
from tests.coq.questions import block
from tests.coq.running import CLOSED, are_proved, coqc

SAVED = Path(__file__).resolve().parents[1] / "certificates"


def solved(family, agents, items, rounds, seed=0, **goal):
    rows = family(random.Random(seed), agents, items)
    return fairrounds.solve(rows, rounds, **goal).certificate.data


def audited(rows, rounds):
    schedule = [block(1, owners) for owners in rounds]
    return fairrounds.audit(rows, schedule, cumulative="ef1", time_limit=300).certificate.data


def cases():
    """Shapes and seeds are chosen for the size of the certificate."""
    ef, efx = {"overall": "ef"}, {"overall": [], "cumulative": "efx"}
    yield "`exists`: EF+PO, 100 x 130", solved(families.uniform, 100, 130, 100)
    yield "`exists`: EF+PO, 2 x 3,500", solved(families.ratings, 2, 3500, 52)
    yield "`exists`: MMS, 4 x 10", solved(families.close, 4, 10, 1, overall="mms")
    yield (
        "`exists`: EF with EF1 per round, 100 x 100",
        solved(families.uniform, 100, 100, 100, per_round="ef1", **ef),
    )
    yield "`none`: EF, 4 x 10", solved(families.close, 4, 10, 1, seed=10, **ef)
    yield "`none`: EF, 300 x 20", solved(families.uniform, 300, 20, 2, **ef)
    yield "`none`: cumulative EFX, 4 x 3", solved(families.chores, 4, 3, 12, seed=36, **efx)
    yield "`always`: EF1+PO, 3 x 3", (SAVED / "always-ef1-po-goods-n3-m3-k1.json").read_bytes()
    yield "`always`: Corollary 14, 2 x 3", (SAVED / "corollary-14-n2-m3-k2.json").read_bytes()
    chance = random.Random(0)
    rows = families.ratings(chance, 60, 60)
    drawn = [chance.choices(range(60), k=60) for _ in range(300)]
    yield "audit: 60 x 60, 300 random rounds", audited(rows, drawn)
    rows = [[chance.randint(900, 999) for _ in range(100)] for _ in range(100)]
    dealt = [chance.sample(range(100), 100) for _ in range(80)]
    yield "audit: 100 x 100, 80 rounds that meet most axioms", audited(rows, dealt)


def seconds(is_accepted):
    start = time.perf_counter()
    if not is_accepted():
        sys.exit("a certificate was rejected")
    return time.perf_counter() - start


def row(name, data):
    document = json.loads(data)
    export = fairrounds.export(fairrounds.Certificate(data), "coq")
    python = seconds(lambda: fairrounds.check(document))
    linked = seconds(lambda: are_proved([document]))
    alone = seconds(lambda: coqc(export).stdout.strip().endswith(CLOSED))
    times = f"{python:.2f} s | {linked:.1f} s | {linked / python:.1f} | {alone:.1f} s"
    return f"| {name} | {len(data) / 1000:.0f} KB | {times} |"


def main(paths):
    given = [(Path(path).stem, Path(path).read_bytes()) for path in paths]
    print("| Certificate | Size | Python | Coq, library compiled | Over Python | Coq, one file |")
    print("| --- " * 6 + "|")
    for name, data in given or cases():
        print(row(name, data), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
