"""The attributes of the dataset and of its variables."""

from __future__ import annotations

import ctypes
from typing import Any

from ._library import CMORError, library
from ._values import integer, text
from .cmor_const import CMOR_MAX_STRING

_NUMBER_TYPES: dict[str, Any] = {"f": ctypes.c_float, "d": ctypes.c_double, "i": ctypes.c_int, "l": ctypes.c_int64}


def set_cur_dataset_attribute(name: str, value: object) -> int:
    """Sets a global attribute of the files that are started from now on. None removes it."""
    return library.define("cmor_set_cur_dataset_attribute", text(name), text(value), 1)


def has_cur_dataset_attribute(name: str) -> bool:
    return bool(library.function("cmor_has_cur_dataset_attribute")(text(name)) == 0)


def get_cur_dataset_attribute(name: str) -> str | None:
    """A key of the user input, or a global attribute of the file that was started last."""
    if not has_cur_dataset_attribute(name):
        return None
    value = ctypes.create_string_buffer(CMOR_MAX_STRING)
    library.call("cmor_get_cur_dataset_attribute", text(name), value)
    return value.value.decode()


def set_furtherinfourl(varid: int) -> int:
    """Has further_info_url made as the standard prescribes, whatever the user input states."""
    return set_cur_dataset_attribute("further_info_url", None)


def set_variable_attribute(var_id: int, name: str, data_type: str, value: Any) -> int:
    """Sets an attribute, before the variable's first write. Its type is c for a text, or f, d, i or l."""
    variable = integer(var_id, "var_id")
    if isinstance(value, str | bytes):
        return library.define("cmor_set_variable_attribute", variable, text(name), ord("c"), text(value))
    try:
        number = ctypes.byref(_NUMBER_TYPES[data_type](float(value) if data_type in "fd" else int(value)))
    except (KeyError, TypeError, ValueError):
        raise CMORError(f"{name} is {value!r}, of the type {data_type!r}. Give a text, or one number.") from None
    return library.define("cmor_set_variable_attribute", variable, text(name), ord(data_type), number)


def has_variable_attribute(var_id: int, name: str) -> bool:
    return bool(library.function("cmor_has_variable_attribute")(integer(var_id, "var_id"), text(name)) == 0)


def get_variable_attribute(var_id: int, name: str) -> str | float | None:
    """An attribute that has been set, or that the table gives."""
    if not has_variable_attribute(var_id, name):
        return None
    letter = ctypes.c_char()
    library.call("cmor_get_variable_attribute_type", int(var_id), text(name), ctypes.byref(letter))
    kind = _NUMBER_TYPES.get(letter.value.decode())
    value = kind() if kind else ctypes.create_string_buffer(CMOR_MAX_STRING)
    library.call("cmor_get_variable_attribute", int(var_id), text(name), ctypes.byref(value))
    found: str | float = value.value if kind else value.value.decode()
    return found
