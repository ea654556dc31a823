"""What a heading or a name suggests. Words are only a hint: callers weigh them with the data."""

import re
from collections.abc import Sequence
from functools import lru_cache

_AGENTS = (
    "agent person people player student rater user member who employee worker voter participant "
    "respondent reviewer bidder staff personne persona"
)
_ITEMS = (
    "item good chore task resource object course shift job duty dutie room paper project "
    "alternative variable aufgabe tâche tarea taak"
)
_KEYS = "name id nom nombre naam"
_FILLERS = "your full first last number no nr index"
_VALUES = "value utility utilitie valuation score rating bid cost point preference"
_ATTRIBUTES = "id number nr fte weight entitlement capacity quota age priority phone zip"
_MEASURES = f"{_VALUES} effort burden minute hour time duration difficulty price weight"
_INSTANCES = "instance problem scenario dataset"
_ROUNDS = (
    "round day week month year date period term semester when quarter weekday wk timestep "
    "woche kw datum runde monat semaine jour mois semana fecha ronde"
)
_AROUND_ROUNDS = "of the number no nr num id index name start starting ending commencing iso"
_NOTES = "note comment remark memo notiz notizen bemerkung bemerkungen kommentar remarque nota"
_RANKS = "choice rank ranking preference pref priority option wish pick place order wahl choix"
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth"
_ROLES = "lead main primary secondary backup deputy helper assistant partner st nd rd th"
_LIMITS = "max maximum min minimum num number n"
_QUOTAS = (
    "max maximum min minimum capacity capacities cap quota quotas limit fte load workload target "
    "demand required needed availability shifts slots seats hours days duties tasks items courses "
    "schichten dienste kapazität anzahl soll capacité gardes capacidad turnos diensten"
)
_AROUND_QUOTAS = (
    "of per a at most least no nr n num number count total upper lower wanted desired due owed "
    "allowed available contract contracted weekly monthly week month round person agent shift "
    "item task chores work to do"
)
_INDEX = re.compile(r"|index|level_\d+|unnamed: \d+(\.\d+)?|\.\.\.\d+")
_GRID_QUESTION = re.compile(r"(.*)\[(.+)\]", re.DOTALL)


def _tokens(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def _has(text: str, vocabulary: str) -> bool:
    known = vocabulary.split()
    return any(token in known or token.removesuffix("s") in known for token in _tokens(text))


def means_agents(text: str) -> bool:
    """
    >>> [means_agents(text) for text in ("Your name", "userId", "task name", "agent/item")]
    [True, True, False, False]
    """
    return _has(text, f"{_AGENTS} {_KEYS}") and not _has(text, _ITEMS)


def means_people(text: str) -> bool:
    """Unlike `means_agents`, this takes no bare "id" or "name" for a sign."""
    return _has(text, _AGENTS) and not _has(text, _ITEMS)


def means_role(text: str) -> bool:
    """Whether it tells apart those who share a duty, and says nothing else.

    >>> [means_role(text) for text in ("Backup", "2nd", "person B", "first half", "Sat", "2")]
    [True, True, True, False, False, False]
    """
    words = [token for token in _tokens(text) if len(token) > 1 and not token.isdecimal()]
    return bool(words) and all(_has(word, f"{_ROLES} {_ORDINALS} {_AGENTS}") for word in words)


def means_items(text: str) -> bool:
    return _has(text, _ITEMS) and not _has(text, _AGENTS)


def means_values(text: str) -> bool:
    return _has(text, _VALUES)


def means_measure(text: str) -> bool:
    """Whether it says what the numbers measure, as "Effort (minutes)" does, and names no item."""
    return bool(_tokens(text)) and all(
        _has(token, f"{_MEASURES} in min") for token in _tokens(text)
    )


def means_instances(text: str) -> bool:
    return _has(text, _INSTANCES) and not _has(text, f"{_AGENTS} {_ITEMS} {_VALUES}")


def means_rounds(text: str) -> bool:
    return _has(text, _ROUNDS)


def only_heads_rounds(text: str) -> bool:
    """
    >>> [only_heads_rounds(text) for text in ("Week no.", "t", "day shift", "week 1")]
    [True, True, False, False]
    """
    words = [token for token in _tokens(text) if token not in _AROUND_ROUNDS.split()]
    return text == "t" or (bool(words) and all(map(means_rounds, words)))


def heads_one_list(corner: str, heading: str) -> bool:
    """Whether two headings, such as "chore" and "minutes", stand above items and their values."""
    return means_items(corner) or (means_measure(heading) and not means_people(corner))


def means_notes(text: str) -> bool:
    words = [token for token in _tokens(text) if token not in ("and", "or", "any", "other")]
    return bool(words) and all(_has(word, _NOTES) for word in words)


def means_ranks(text: str) -> bool:
    return _has(text, _RANKS)


def rank_in(text: str) -> int:
    """The rank that a heading gives, or 0.

    >>> [rank_in(text) for text in ("choice 1", "Your second choice", "3rd", "4", "room 5")]
    [1, 2, 3, 4, 0]
    """
    tokens, ordinals = _tokens(grid_row(text) or text), _ORDINALS.split()
    ranks = [int(t) for t in tokens if t.isdecimal() and len(t) < 5]
    ranks += [ordinals.index(token) + 1 for token in tokens if token in ordinals]
    bare = len([token for token in tokens if token not in ("st", "nd", "rd", "th")]) == 1
    return ranks[0] if len(ranks) == 1 and (bare or means_ranks(text)) else 0


def means_choice(text: str) -> bool:
    """Whether the cells below must name items, even by number. "Option 1" may be an item."""
    return bool(rank_in(text)) and _has(text, "choice wish wahl choix st nd rd th")


def means_identifier(text: str) -> bool:
    return _tokens(text)[-1:] in (["id"], ["pk"])


@lru_cache(maxsize=1 << 11)  # it is asked of every agent in every table
def means_quota(text: str, of_a_person: bool = False) -> bool:
    """Whether this says how many items someone takes. A person may well be called Max or Min.

    >>> [means_quota(text) for text in ("Shifts per week", "max_nights", "night shifts", "Mon")]
    [True, True, False, False]
    """
    tokens, quotas = _tokens(text), _QUOTAS.split()
    if not tokens:
        return False
    like_a_name = of_a_person and text.split()[0] in ("Max", "Min", "MAX", "MIN")
    if all(token in quotas or token in _AROUND_QUOTAS.split() for token in tokens):
        return any(token in quotas for token in tokens[like_a_name:])
    counts = tokens[0] in _LIMITS.split() and tokens[-1].endswith("s") and "s" not in tokens
    return counts and not like_a_name


def means_least(text: str) -> bool:
    return any(token in ("min", "minimum", "least") for token in _tokens(text))


def means_share(text: str) -> bool:
    """Whether this says how much someone is owed, as a part-timer's "FTE" does."""
    return any(token in ("fte", "weight", "entitlement", "hours") for token in _tokens(text))


def means_index(text: str) -> bool:
    """Whether this is how pandas or R head their row labels."""
    return bool(_INDEX.fullmatch(text.casefold()))


def means_attribute(text: str) -> bool:
    """Whether this describes an agent, as "Student number" does."""
    return any(token in _ATTRIBUTES.split() for token in _tokens(text)[-1:])


def may_head_names(text: str) -> bool:
    """Whether a corner cell says that the numbers beside or below it are names."""
    known = _has(text, f"{_AGENTS} {_KEYS} item good chore task")
    return means_index(text) or not _tokens(text) or (known and not re.search(r"\d", text))


def only_heads_names(text: str) -> bool:
    """Whether it can mean nothing else. "Name tags" may well be an item."""
    vocabulary = f"{_AGENTS} {_KEYS} {_ITEMS} {_FILLERS}"
    return means_index(text) or all(_has(token, vocabulary) for token in _tokens(text))


def in_series(name: str, others: Sequence[str]) -> bool:
    """Whether the names are made alike.

    >>> in_series("item_a", ["item_b"]), in_series("c", ["a", "b"]), in_series("all", ["o1"])
    (True, True, False)
    """
    names = [name, *others]
    if not others or means_index(name):
        return False
    if all(len(one) == 1 for one in names):
        return max(map(ord, names)) - min(map(ord, names)) == len(others)
    first, *rest = map(_tokens, names)
    if len(first) < 2 or _has(first[-1], f"{_KEYS} number"):
        return all(one.isdigit() for one in names)
    return all(len(tokens) > 1 and tokens[0] == first[0] for tokens in rest)


def grid_row(heading: str) -> str | None:
    """The "row" in a heading "Question [row]", as online forms write for a grid question."""
    match = _GRID_QUESTION.fullmatch(heading)
    return match[2].strip() if match else None
