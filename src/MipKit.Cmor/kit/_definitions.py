"""Axes, grids, formula terms and variables."""

from __future__ import annotations

import ctypes
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._library import CMORError, library
from ._values import coordinates, ids, integer, rows, shaped, text


class _Parameter(NamedTuple):
    name: str
    value: Any
    units: str


def axis(
    table_entry: str,
    units: str | None = None,
    length: int | None = None,
    coord_vals: ArrayLike | None = None,
    cell_bounds: ArrayLike | None = None,
    interval: str | None = None,
) -> int:
    """Defines an axis, and returns its id.

    The bounds are a pair for each value, or the edges between the cells. A time axis without values gets them from
    each write. The interval, such as "20 minutes", goes into the cell methods.
    """
    count = -1 if length is None else integer(length, "length")
    if coord_vals is not None and np.asarray(coord_vals).dtype.kind in "SUO":
        return _labels(table_entry, np.ravel(coord_vals).tolist(), count)

    values = coordinates(coord_vals, "coord_vals")
    if values is not None and (values.ndim > 1 or units is None):
        raise CMORError(f"The axis '{table_entry}' needs values of one dimension, and their units. Give both.")
    if values is None and cell_bounds is not None:
        raise CMORError(f"The axis '{table_entry}' has bounds, but no values. Give coord_vals too.")
    bounds = coordinates(cell_bounds, "cell_bounds")
    return library.define_new(
        "mipkit_cmor_axis", text(table_entry), text(units), count, shaped(values), shaped(bounds), text(interval)
    )


def grid(
    axis_ids: ArrayLike,
    latitude: ArrayLike | None = None,
    longitude: ArrayLike | None = None,
    latitude_vertices: ArrayLike | None = None,
    longitude_vertices: ArrayLike | None = None,
    nvertices: int | None = None,
) -> int:
    """Gives the cells of one or two axes their positions, and returns an id that stands for those axes."""
    given = (latitude, longitude, latitude_vertices, longitude_vertices)
    arrays = [coordinates(each, "A position of the grid") for each in given]
    if arrays[2] is not None and nvertices not in (None, arrays[2].shape[-1]):
        raise CMORError(f"nvertices is {nvertices}, but the cells have {arrays[2].shape[-1]}. Leave it out.")
    return library.define_new("mipkit_cmor_grid", *ids(axis_ids), shaped(*arrays))


def set_grid_mapping(
    grid_id: int,
    mapping_name: str,
    parameter_names: Mapping[str, Any] | Sequence[str],
    parameter_values: ArrayLike | None = None,
    parameter_units: Sequence[str] | None = None,
) -> int:
    """Gives a grid its CF grid mapping.

    The parameters are three lists, or a dictionary whose values are [value, units] or {"value": ..., "units": ...}.
    """
    parameters = _parameters(parameter_names, parameter_values, parameter_units)
    return library.define("cmor_set_grid_mapping", *_mapping(grid_id, mapping_name, parameters))


def set_crs(
    grid_id: int,
    mapping_name: str,
    parameter_names: Mapping[str, Any] | Sequence[str],
    parameter_values: ArrayLike | None = None,
    parameter_units: Sequence[str] | None = None,
) -> int:
    """As set_grid_mapping, but the variable is named crs, and a parameter may be a text, such as crs_wkt."""
    parameters = _parameters(parameter_names, parameter_values, parameter_units)
    numeric = [each for each in parameters if not isinstance(each.value, str)]
    texts = {each.name: each.value.encode() + b"\0" for each in parameters if isinstance(each.value, str)}
    count, lengths = ids([len(each) for each in texts.values()])
    mapping = _mapping(grid_id, mapping_name, numeric)
    return library.define("cmor_set_crs", *mapping, count, *rows(list(texts)), b"".join(texts.values()), lengths)


def zfactor(
    zaxis_id: int,
    zfactor_name: str,
    units: str = "",
    axis_ids: ArrayLike | None = None,
    data_type: str | None = None,
    zfactor_values: ArrayLike | None = None,
    zfactor_bounds: ArrayLike | None = None,
) -> int:
    """Defines a term of a level's formula, and returns its id. One without values is written with store_with.

    The arrays' own types make data_type needless.
    """
    values, bounds = coordinates(zfactor_values, "zfactor_values"), coordinates(zfactor_bounds, "zfactor_bounds")
    level = integer(zaxis_id, "zaxis_id")
    return library.define_new(
        "mipkit_cmor_zfactor", level, text(zfactor_name), text(units), *ids(axis_ids), shaped(values), shaped(bounds)
    )


def variable(
    table_entry: str,
    units: str,
    axis_ids: ArrayLike,
    data_type: str = "f",
    missing_value: float | None = None,
    tolerance: float = 1e-4,
    positive: str | None = None,
    original_name: str | None = None,
    history: str | None = None,
    comment: str | None = None,
) -> int:
    """Defines a variable of the current table, and returns its id.

    The axes are in the order of the data's dimensions. The data's own type makes data_type needless.
    """
    missing = None if missing_value is None else ctypes.byref(ctypes.c_double(float(missing_value)))
    return library.define_new(
        "cmor_variable",
        text(table_entry),
        text(units),
        *ids(axis_ids),
        ord("d"),
        missing,
        ctypes.byref(ctypes.c_double(float(tolerance))),
        *(text(each) for each in (positive, original_name, history, comment)),
    )


def _labels(table_entry: str, labels: list[object], count: int) -> int:
    if count > len(labels) or not all(isinstance(label, str | bytes) for label in labels):
        raise CMORError(f"The axis '{table_entry}' needs numbers, or a text for each of its items. Check coord_vals.")
    count = len(labels) if count < 0 else count
    letters, width = rows(labels)
    return library.define_new("cmor_axis", text(table_entry), None, count, letters, ord("c"), None, width, None)


def _parameters(names: Mapping[str, Any] | Sequence[str], values: Any, units: Sequence[str] | None) -> list[_Parameter]:
    if isinstance(names, Mapping):
        return [_parameter(name, given) for name, given in names.items()]
    if values is None or units is None or not len(names) == len(values) == len(units):
        raise CMORError("The grid mapping needs a value and units for each parameter. Give three lists of one length.")
    return [_Parameter(*each) for each in zip(names, values, units, strict=True)]


def _parameter(name: str, given: Any) -> _Parameter:
    if isinstance(given, str):
        return _Parameter(name, given, "")
    if isinstance(given, Mapping) and {"value", "units"} <= given.keys():
        return _Parameter(name, given["value"], given["units"])
    if isinstance(given, Sequence) and len(given) == 2:
        value, units = reversed(given) if isinstance(given[0], str) else given
        return _Parameter(name, value, units)
    raise CMORError(f"The parameter {name} is {given!r}. Give it as [value, units].")


def _mapping(grid_id: int, name: str, parameters: list[_Parameter]) -> tuple[Any, ...]:
    try:
        values = (ctypes.c_double * len(parameters))(*(float(each.value) for each in parameters))
    except (TypeError, ValueError) as error:
        raise CMORError(f"A parameter of {name} is not one number: {error}. For a text, use set_crs.") from error
    names, units = rows([each.name for each in parameters]), rows([each.units for each in parameters])
    return integer(grid_id, "grid_id"), text(name), len(parameters), *names, values, *units
