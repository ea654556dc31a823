"""What kind of question this is, and so how soon each strategy should get a turn.

Efforts are in rough microseconds. The numbers were tuned on the benchmark's families.
"""

from ...kernel.axioms import AXIOMS
from ..refutation.system import SMALL
from .context import Search

CROWD = 40  # with more agents, rounding is by far the likeliest to succeed
GUIDED_COPIES = 10**9  # of one item; beyond this, floats cannot propose counts
PLAIN_TREE_ALONE = 60_000
MOST_WALKED = 2_000_000  # entries in one array of a walk
BEFORE_A_PERIOD = 400_000  # plain blocks go first, as older checkers and Coq read only those

_FEW_ITEMS = 6
_TINY = 64  # agents times copies
_FEW_COPIES, _FEW_CELLS = 4, 48  # for each agent; in the table
_MOST_CELLS_SLICED, _MOST_CELLS_OUTLINED = 400, 160


def is_guided(search: Search) -> bool:
    """Whether floats may propose counts."""
    return search.floats and max(search.supply) <= GUIDED_COPIES


def has_a_market(search: Search) -> bool:
    """Whether an equilibrium may propose counts."""
    return is_guided(search) and not search.model.limits


def has_equal_incomes(search: Search) -> bool:
    """Whether that equilibrium is the paper's, which leaves no envy between any two bundles."""
    return is_guided(search) and search.model.is_plain


def is_met_without_envy(search: Search) -> bool:
    """Whether any envy-free counts are fair enough, and all that they need be."""
    return search.model.is_plain and not any(AXIOMS[name].ranked for name in search.goal.on_counts)


def is_tiny(search: Search) -> bool:
    return search.agents * sum(search.supply) <= _TINY


def is_scarce(search: Search) -> bool:
    """With few copies for each agent the answer is often "none", which only a tree can give."""
    return sum(search.supply) <= _FEW_COPIES * search.agents


def has_rounds(search: Search) -> bool:
    """Whether more than the counts matters."""
    return bool(search.goal.per_round or search.goal.ordered)


def is_mostly_twins(search: Search) -> bool:
    """Whether envy-free twins, who must all have one utility, are what makes it hard."""
    asked = bool(search.goal.efficiency) and "ef" in search.goal.on_counts
    return asked and 2 * len(search.model.twins) <= search.agents and search.cells > SMALL


def may_lack_weights(search: Search) -> bool:
    """Whether to look for envy-free counts that are PO although no weights show it."""
    if is_tiny(search) or search.cells > _MOST_CELLS_SLICED:
        return False
    return search.goal.efficiency == "po" and "ef" in search.goal.on_counts and is_guided(search)


def can_be_outlined(search: Search) -> bool:
    """Whether cells are so few, and numbers so small, that floats can find thin forms."""
    if search.cells > _MOST_CELLS_OUTLINED or not has_equal_incomes(search):
        return False
    largest = max(abs(value) for row in search.utilities for value in row)
    return largest * max(search.supply) <= GUIDED_COPIES


def has_few_levels(search: Search) -> bool:
    asked = "ef" in search.goal.on_counts and search.goal.efficiency != "fpo"
    asked = asked and is_met_without_envy(search)
    return asked and len(search.model.twins) < search.agents and can_be_outlined(search)


def has_few_kinds(search: Search) -> bool:
    """Whether the search by levels outdoes the others.

    It does for several groups of twins with few items, and for many twins with few copies.
    """
    several = sum(len(group) > 1 for group in search.model.twins) > 1
    few = (several and search.items <= _FEW_ITEMS) or (
        is_scarce(search) and is_mostly_twins(search)
    )
    return few and has_few_levels(search)


def before_merging(search: Search) -> int:
    return PLAIN_TREE_ALONE * is_tiny(search) + 5_000


def may_waste_little(search: Search) -> bool:
    return may_lack_weights(search) and not has_few_kinds(search)


def after_trees(search: Search) -> int:
    """The effort that the tree may spend alone, where it is likely to be quickest."""
    return 30_000 * (is_scarce(search) and search.cells <= _FEW_CELLS)


def after_rounding(search: Search) -> int:
    """The same, and what the first attempt at rounding may cost."""
    return after_trees(search) + 10_000 + 120 * search.cells


def first_rounding(search: Search) -> int:
    """Rounding opens alone, unless a tree is likely to be quicker."""
    return 0 if is_tiny(search) or after_trees(search) else 2_500 + 30 * search.cells


def before_tree(search: Search) -> int:
    if is_tiny(search) or after_trees(search) or not has_a_market(search):
        return 0
    return after_rounding(search)


def after_twins(search: Search) -> int:
    """HiGHS is slow to find equal shares for many twins, so their own strategies go first."""
    return 300_000 * is_mostly_twins(search)


def after_reweighing(search: Search) -> int:
    """A few attempts. With many agents, they cost less than one run of HiGHS on all cells."""
    attempts = min(4 * search.agents, 100) * search.agents * search.cells
    return 0 if search.model.is_plain else attempts


def after_quick_ones(search: Search) -> int:
    """The tree settles most small questions before a program with all envy rows is even built."""
    building = 5 * search.agents * search.cells
    return after_trees(search) + after_twins(search) + after_reweighing(search) + 40_000 + building


def slower_on_twins(search: Search) -> int:
    return 5 if is_mostly_twins(search) else 1


def slower_without_twins(search: Search) -> int:
    return 1 if is_mostly_twins(search) or has_few_kinds(search) else 4


def slower_than_levels(search: Search) -> int:
    return 6 if has_few_kinds(search) else 1


def slower_in_a_crowd(search: Search) -> int:
    """For a strategy that looks at all cells at once."""
    return 10 if search.agents > CROWD and not is_scarce(search) else 1


def slower_outside_a_crowd(search: Search) -> int:
    return 1 if search.agents > CROWD else 12 if has_few_kinds(search) else 4


def slower_than_slices(search: Search) -> int:
    outdone = 4 if may_lack_weights(search) else 1
    return max(slower_on_twins(search), outdone) * slower_in_a_crowd(search)


def slower_than_stages(search: Search) -> int:
    """For ordering the rounds by local search, which on a tiny question ends soon or never."""
    return 8 if is_tiny(search) else 1


def suits_walking(search: Search) -> bool:
    if not (has_rounds(search) and search.floats and search.agents > 1):
        return False
    return max(*search.tables.sizes, 32) * search.agents**3 <= MOST_WALKED


def after_walking(search: Search) -> int:
    """The effort that walks may spend before the methods that work on all counts at once.

    Beyond floats, one step of those can take many seconds. For many tables they build far more than
    a walk costs, and counts alone say little of the order.
    """
    if search.goal.ordered and not search.has_one_table:
        return search.items * (1_000 + 4 * search.agents**3) * suits_walking(search)
    return 0 if is_guided(search) else 2_000_000 * suits_walking(search)


def after_first_walk(search: Search) -> int:
    return 0 if search.has_one_table else after_walking(search)
