"""The functions that some scripts take from CMOR's extension module, which has C's order of arguments.

Arrays know their own types and shapes, so the arguments that state those are not needed.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _definitions, _writing
from ._library import CMORError
from ._session import dataset_json, load_table, set_table, setup

__all__ = [
    "CMORError",
    "axis",
    "close",
    "dataset_json",
    "load_table",
    "set_table",
    "setup",
    "variable",
    "write",
    "zfactor",
]


def axis(name: str, units: str, length: int, values: Any, _type: Any, bounds: Any, _rank: int, interval: str) -> int:
    return _definitions.axis(name, units, length, values, bounds, interval)


def variable(name: str, units: str, rank: int, axes: Any, _type: Any, *details: Any) -> int:
    return _definitions.variable(name, units, np.ravel(axes)[:rank], "d", *details)


def zfactor(level: int, name: str, units: str, rank: int, axes: Any, _type: Any, values: Any, bounds: Any) -> int:
    return _definitions.zfactor(level, name, units, np.ravel(axes)[:rank], None, values, bounds)


def write(var_id: int, data: Any, _type: Any, suffix: str, steps: int, times: Any, bounds: Any, host: Any) -> int:
    return _writing.write(var_id, data, steps, suffix, times, bounds, host)


def close(var_id: int | None, returns_name: int, preserves: int) -> int | str:
    return _writing.close(var_id, bool(returns_name), bool(preserves))
