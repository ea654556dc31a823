"""The definitions, applied to given bundles. A bundle maps each item in it to its copies."""

from typing import Any

from .claim import Claim, printable
from .reading import Meter, array, field, index, integer, require

Bundle = dict[int, int]
Schedule = list[tuple[int, list[int]]]  # (repeat, the owner of each item)
Trade = dict[tuple[int, int], int]  # the change in copies, by agent and item


def read_owners(claim: Claim, raw: Any) -> list[int]:
    owners = array(raw, "a round", len(claim.items))
    return [index(owner, "agent", len(claim.agents)) for owner in owners]


def read_schedule(claim: Claim, raw: Any) -> Schedule:
    return [
        (integer(field(block, "repeat"), '"repeat"', 1), read_owners(claim, field(block, "owners")))
        for block in array(raw, "a schedule")
    ]


def length(schedule: Schedule) -> int:
    return sum(repeat for repeat, _ in schedule)


def bundles_of(claim: Claim, schedule: Schedule) -> list[Bundle]:
    bundles: list[Bundle] = [{} for _ in claim.agents]
    for repeat, owners in schedule:
        for item, owner in enumerate(owners):
            bundles[owner][item] = bundles[owner].get(item, 0) + repeat
    return bundles


def worth(values: list[int], bundle: Bundle) -> int:
    return sum(values[item] * copies for item, copies in bundle.items())


def unfairness(claim: Claim, axiom: str, bundles: list[Bundle], meter: Meter) -> str:
    """Who is wronged under EF, EF1, weak EF1 or PROP. Empty if the axiom holds."""
    meter.work(len(bundles) * (10 * len(bundles) + sum(map(len, bundles))) * claim.size)
    for agent, values in enumerate(claim.scaled):
        seen = [worth(values, bundle) for bundle in bundles]
        if axiom == "prop":
            if len(bundles) * seen[agent] < sum(seen):
                return f"{printable(claim.agents[agent])} gets less than a proportional share"
            continue
        own_chore = max((-values[item] for item in bundles[agent]), default=0)
        for other, bundle in enumerate(bundles):
            best = max(0, own_chore, *(values[item] for item in bundle))
            # Removing that item closes a gap of its size; moving it across closes twice that.
            if seen[other] - seen[agent] > {"ef": 0, "ef1": best, "weak-ef1": 2 * best}[axiom]:
                return printable(f"{claim.agents[agent]} envies {claim.agents[other]}")
    return ""


def read_trade(claim: Claim, raw: Any) -> Trade:
    """A reshuffle of copies that harms nobody and helps someone."""
    trade: Trade = {}
    gains: dict[int, int] = {}
    totals: dict[int, int] = {}
    for entry in array(raw, "a trade"):
        agent, item, change = array(entry, "a change", 3)
        cell = index(agent, "agent", len(claim.agents)), index(item, "item", len(claim.items))
        require(cell not in trade, "it names an agent and item twice")
        trade[cell] = integer(change, "a change")
        gains[agent] = gains.get(agent, 0) + claim.scaled[agent][item] * change
        totals[item] = totals.get(item, 0) + change
    require(not any(totals.values()), "it creates or destroys copies")
    require(all(gain >= 0 for gain in gains.values()), "it harms an agent")
    require(any(gain > 0 for gain in gains.values()), "it helps nobody")
    return trade
