"""The tables of strategies. Of those that are due at once, the earlier row goes first."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...kernel.goal import Goal
from ..refutation.proofs import Outcome
from ..refutation.tree import Refuted
from ..work import Runner, Work, first_of, race
from . import pacing
from .context import Found, Search
from .counts import complete
from .counts.maximin import asks_maximins
from .race import Strategy, on_first_turn, on_two_cores, runners
from .rounds import arranging, columns, per_round, prefixes

_AS_IT_STANDS = 16  # how many times its effort counts, beside the search with equal items merged
_MOST_CELLS_APART = 50_000  # a second copy of a larger table costs more memory than it saves time

FOR_COUNTS: tuple[Strategy[Found | Refuted], ...] = (
    Strategy(
        "scaled up",
        "k is beyond floats, and the weights of a smaller k still serve.",
        on_first_turn(".market.scaling_up", "scaled_up"),
        applies=lambda s: s.floats and not pacing.is_guided(s) and s.goal.efficiency,
    ),
    Strategy(
        "rounding",
        "There are enough copies to round a market equilibrium without envy.",
        on_first_turn(".market.rounding", "by_rounding"),
        applies=lambda s: pacing.has_a_market(s) and not asks_maximins(s.model, s.goal.on_counts),
        delay=pacing.after_trees,
        handicap=pacing.slower_outside_a_crowd,
        alone=pacing.first_rounding,
    ),
    Strategy(
        "reweighing",
        "Constraints leave no market that is envy-free, but some fair counts still have weights.",
        on_first_turn(".market.reweighed", "by_reweighing"),
        applies=lambda s: pacing.is_guided(s) and not s.model.is_plain,
        delay=pacing.after_trees,
    ),
    Strategy(
        "welfare",
        "Copies are few, and fair counts lie far from the equilibrium.",
        on_first_turn(".market.welfare", "by_welfare"),
        applies=lambda s: pacing.is_guided(s) and not pacing.has_few_kinds(s),
        delay=pacing.after_quick_ones,
        handicap=pacing.slower_than_slices,
    ),
    Strategy(
        "slices",
        "Copies are few, and the PO counts have no weights but waste little.",
        on_first_turn(".market.slices", "by_slices"),
        applies=pacing.may_waste_little,
        delay=pacing.after_quick_ones,
    ),
    Strategy(
        "least waste",
        "A dozen agents nearly agree, so that there are too many slices.",
        on_first_turn(".market.least_waste", "by_least_waste"),
        applies=pacing.may_waste_little,
        delay=250_000,
        moves=True,
    ),
    Strategy(
        "group totals",
        "Groups of twins have many different items to share out.",
        on_first_turn(".twins.group_totals", "by_group_totals"),
        applies=lambda s: (
            pacing.may_lack_weights(s) and pacing.is_mostly_twins(s) and s.model.is_plain
        ),
        delay=lambda s: 20_000 + pacing.after_rounding(s),
        handicap=pacing.slower_than_levels,
    ),
    Strategy(
        "levels",
        "A few groups of twins share a few kinds of item. It is complete for EF and PO.",
        on_first_turn(".twins.levels", "by_levels"),
        applies=pacing.has_few_levels,
        delay=lambda s: pacing.after_rounding(s) + 150_000 * (not pacing.has_few_kinds(s)),
        handicap=pacing.slower_without_twins,
    ),
    Strategy(
        "near equilibrium",
        "Counts with weights exist, but rounding misses them.",
        on_first_turn(".market.near_equilibrium", "near_equilibrium"),
        applies=lambda s: (
            pacing.has_equal_incomes(s) and s.goal.efficiency and not pacing.has_few_kinds(s)
        ),
        delay=lambda s: pacing.after_twins(s) + pacing.after_rounding(s),
        handicap=pacing.slower_on_twins,
        moves=True,
    ),
    Strategy(
        "plain tree",
        "The question is so tiny that a linear relaxation costs more than it saves.",
        partial(complete.by_tree, plain=True),
        applies=pacing.is_tiny,
        alone=pacing.PLAIN_TREE_ALONE,
    ),
    Strategy(
        "tree",
        "The answer is none, and no more special method applies. It is complete.",
        complete.by_tree,
        delay=pacing.before_tree,
        handicap=lambda s: pacing.slower_than_levels(s) * pacing.slower_in_a_crowd(s),
    ),
)


def decide_counts(search: Search, two_cores: bool = False) -> Work[Found | Refuted]:
    """Decide what the goal asks of the counts."""
    if found := (yield from complete.at_once(search)):
        return found
    if len(search.model.equal_items) == search.items:
        return (yield from race([Runner(_raced(search, two_cores))]))
    # A small question gets a first try as it stands, since that proof is easier to read.
    first_try = _AS_IT_STANDS * pacing.before_merging(search)
    as_it_stands = Runner(_raced(search, False), handicap=_AS_IT_STANDS)
    return (yield from race([as_it_stands, Runner(_merged(search, two_cores), first_try)]))


def _raced(search: Search, two_cores: bool) -> Work[Found | Refuted | None]:
    moving = (strategy.applies(search) for strategy in FOR_COUNTS if strategy.moves)
    if two_cores and search.cells <= _MOST_CELLS_APART and any(moving):
        return on_two_cores(FOR_COUNTS, moving_strategies, search)
    return first_of(runners(FOR_COUNTS, search))


def _merged(search: Search, two_cores: bool) -> Work[Found | Refuted | None]:
    """Equal items as one. It gives up if its proof has too many cases in the claim's own items."""
    model = search.model.merged()
    found = yield from _raced(search.on(model), two_cores)
    if isinstance(found, Refuted):
        return found if found.listing else None
    return found and replace(found, counts=model.unmerged(found.counts))


def moving_strategies(search: Search) -> Work[Found | Refuted | None]:
    return first_of(runners((s for s in FOR_COUNTS if s.moves), search))


def _also_asking(axiom: str) -> Callable[[Search], Work[Outcome | None]]:
    return partial(arranging.from_stronger, decide_counts, Goal((axiom,)))


def _has_fractional_rounds(search: Search) -> bool:
    return "fpo" in search.goal.per_round and search.goal.efficiency != "fpo"


COMPLETE: tuple[Strategy[Outcome], ...] = (
    Strategy(
        "listing",
        "Few rounds meet the per-round axioms. It is complete for those.",
        per_round.by_listing,
        applies=lambda s: s.goal.per_round,
        delay=lambda s: 20_000 + pacing.after_first_walk(s),
    ),
    Strategy(
        "one prefix",
        "No counts at all of the first few rounds are fair.",
        prefixes.by_one_prefix,
        applies=lambda s: s.goal.ordered,
        delay=lambda s: 5_000 + 3 * pacing.after_first_walk(s),
        handicap=3,
    ),
    Strategy(
        "stages",
        "Every way through the first rounds meets a dead end. It is complete for that scope.",
        prefixes.by_stages,
        applies=lambda s: s.goal.ordered,
        delay=lambda s: 20_000 + pacing.after_first_walk(s),
    ),
)

FOR_SEQUENCES: tuple[Strategy[Outcome], ...] = (
    Strategy(
        "counts first",
        "Only the counts matter, or the first fair ones can be arranged into fair rounds.",
        partial(arranging.from_counts, partial(decide_counts, two_cores=True)),
        delay=pacing.after_walking,
    ),
    *COMPLETE,
    Strategy(
        "columns",
        "Fair rounds are too many to list, and only those of high welfare mix to PO counts.",
        columns.by_columns,
        applies=columns.suits_columns,
        delay=30_000,
    ),
    Strategy(
        "also PO",
        "PO is not asked, but PO counts leave the room against envy that fair rounds need.",
        _also_asking("po"),
        applies=lambda s: (
            pacing.has_rounds(s) and not s.goal.efficiency and not _has_fractional_rounds(s)
        ),
        delay=lambda s: 2_000 + pacing.after_walking(s),
    ),
    Strategy(
        "also fPO",
        "fPO is asked of each round, and one set of weights serves them all.",
        _also_asking("fpo"),
        applies=_has_fractional_rounds,
        delay=lambda s: 2_000 + pacing.after_walking(s),
    ),
    Strategy(
        "also PROP",
        "Maximin shares are hard to find, and PROP implies them.",
        _also_asking("prop"),
        applies=lambda s: asks_maximins(s.model, s.goal.on_counts),
        delay=lambda s: 2_000 + pacing.after_walking(s),
    ),
    Strategy(
        "one round",
        "A single round is so fair that it can be played every time.",
        partial(arranging.from_one_round, decide_counts),
        applies=lambda s: pacing.has_rounds(s) and s.rounds > 1 and s.has_one_table,
        delay=30_000,
        handicap=2,
    ),
    Strategy(
        "walking",
        "Few sequences start fairly, or k is too large to order round by round.",
        on_first_turn(".rounds.periods", "with_weights"),
        applies=pacing.suits_walking,
        delay=20_000,
    ),
    Strategy(
        "walking without weights",
        "The fair first rounds are PO but not fPO, and the rest must keep trades out of reach.",
        on_first_turn(".rounds.periods", "without_weights"),
        applies=lambda s: (
            pacing.suits_walking(s) and s.goal.efficiency == "po" and not s.model.limits
        ),
        delay=150_000,
    ),
)
