"""Instances from Python objects: dicts of dicts, rows, numpy arrays and DataFrames."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..kernel.errors import InputError, brief
from ..kernel.instance import Instance, numbered, require_size
from ..kernel.values import exact
from .numerals import Numerals
from .reading import Reading, at, warn


def instance_from_object(source: Any, reading: Reading, missing: Fraction | None) -> Instance:
    if isinstance(source, Mapping):
        agents, items, rows = _from_mapping(_valuations(source))
    elif hasattr(source, "columns") and hasattr(source, "iloc"):
        agents, items = _names(source.index), _names(source.columns)
        # By column, because a row of mixed types would turn large integers into floats.
        columns = [source.iloc[:, number].to_numpy() for number in range(len(items))]
        rows = [list(row) for row in zip(*columns, strict=True)]
    else:
        rows = [_listed(row) for row in _listed(source)]
        agents, items = numbered("agent", len(rows)), numbered("item", len(rows[0]) if rows else 0)
    require_size(*((len(items), len(agents)) if reading.transpose else (len(agents), len(items))))
    numerals = Numerals.infer((), reading.decimal, semicolons=False)
    utilities = []
    for agent, row in zip(agents, rows, strict=True):
        if len(row) != len(items):
            raise InputError(
                f"the row of {brief(agent)} has {len(row)} values, but the first has {len(items)}; "
                "give one value per item"
            )
        utilities.append(
            tuple(
                _value(cell, numerals, missing, agent, item)
                for cell, item in zip(row, items, strict=True)
            )
        )
    if not reading.transpose:
        return Instance(agents, items, tuple(utilities))
    if agents == numbered("agent", len(agents)):
        agents = numbered("item", len(agents))
    if items == numbered("item", len(items)):
        items = numbered("agent", len(items))
    return Instance(items, agents, tuple(zip(*utilities, strict=True)))


def _value(
    cell: object, numerals: Numerals, missing: Fraction | None, agent: str, item: str
) -> Fraction:
    try:
        if type(cell) is str:
            if cell.strip():
                return numerals.read(cell)
        elif cell is not None:
            return exact(cell)
        if missing is None:
            raise InputError("the value is missing; fill it in, or use --missing 0")
        return missing
    except InputError as error:
        raise InputError(f"agent {brief(agent)}, item {brief(item)}: {error}") from None


def _valuations(source: Mapping[Any, Any]) -> Any:
    """Unwrap "valuations", unless that is just an agent's name."""
    inner: Any = source.get("valuations")
    parts = inner.values() if isinstance(inner, Mapping) else inner if _is_list(inner) else ()
    if not any(isinstance(part, Mapping) or _is_list(part) for part in parts):
        return source
    if ignored := [brief(key) for key in source if key != "valuations"]:
        warn(f"ignoring {', '.join(ignored)}: only the valuations have a meaning here")
    if isinstance(inner, Mapping):
        return inner
    return dict(zip(numbered("agent", len(_listed(inner))), _listed(inner), strict=True))


def _from_mapping(
    source: Mapping[Any, Any],
) -> tuple[tuple[str, ...], tuple[str, ...], list[list[Any]]]:
    if all(isinstance(row, Mapping) for row in source.values()):
        keys = list(dict.fromkeys(key for row in source.values() for key in row))
        require_size(len(source), len(keys))
        return _names(source), _names(keys), [[row.get(k) for k in keys] for row in source.values()]
    rows = []
    for agent, row in source.items():
        with at(f"agent {brief(agent)}"):
            rows.append(_listed(row))
    return _names(source), numbered("item", len(rows[0])), rows


def _names(keys: Iterable[object]) -> tuple[str, ...]:
    return tuple(str(key) for key in keys)


def _is_list(value: object) -> bool:
    is_array = getattr(value, "ndim", 0) > 0
    return is_array or (isinstance(value, Sequence) and not isinstance(value, str | bytes))


def _listed(value: Any) -> list[Any]:
    if not _is_list(value):
        raise InputError(
            f"expected a list but found {brief(value)}; give rows of values, "
            "or {agent: {item: value}}"
        )
    return list(value)
