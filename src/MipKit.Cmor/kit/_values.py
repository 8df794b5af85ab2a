"""Python's values as the C library takes them."""

from __future__ import annotations

import ctypes
import operator
import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import CMORError

_LETTERS = {"f4": "f", "f8": "d", "i4": "i", "i8": "l"}


class ShapedArray(ctypes.Structure):
    """An array with its shape, which the library checks against the axes. With the letter 0 there is no array."""

    _fields_ = [
        ("data", ctypes.c_void_p),
        ("letter", ctypes.c_int),
        ("is_fortran", ctypes.c_int),
        ("rank", ctypes.c_int64),
        ("lengths", ctypes.c_int64 * 15),
    ]


def numbers(values: ArrayLike, what: str) -> NDArray[Any]:
    """The values in a type and an order that the library reads, with NaN where they are masked.

    An array that is already so is not copied.
    """
    try:
        if not isinstance(values, np.ndarray):
            # A netCDF4 variable gives its mask only to a slice, and a list may hold masked arrays.
            values = np.ma.asarray(values[...] if hasattr(values, "set_auto_mask") else values)  # type: ignore[index]
        array: NDArray[Any] = np.asarray(values)
    except ValueError as error:
        raise CMORError(f"{what} is no array: {error}. Give one with rows of equal length.") from error
    if array.dtype.kind not in "fiub":
        raise CMORError(f"{what} holds {array.dtype}. Give real numbers.")

    code = array.dtype.str[1:]
    if np.ma.is_masked(values):
        array = np.array(array, "f4" if code == "f4" else "f8", order="C")
        array[np.ma.getmaskarray(values)] = np.nan
        return array
    return np.require(array, code if code in _LETTERS else "f8", ["C_CONTIGUOUS", "ALIGNED"])


def coordinates(values: ArrayLike | None, what: str) -> NDArray[Any] | None:
    """A copy of a coordinate or its like, if there is one."""
    return None if values is None else np.array(numbers(values, what), ndmin=1)


def shaped(*arrays: NDArray[Any] | None) -> ctypes.Array[ShapedArray]:
    described = (ShapedArray * len(arrays))()
    for each, array in zip(described, arrays, strict=True):
        if array is not None:
            each.data, each.letter, each.rank = array.ctypes.data, ord(_LETTERS[array.dtype.str[1:]]), array.ndim
            each.lengths[: array.ndim] = array.shape
    # The arrays must live as long as what points to them.
    described.arrays = arrays  # type: ignore[attr-defined]
    return described


def text(value: object) -> bytes | None:
    if value is None or isinstance(value, bytes):
        return value
    return os.fsencode(value) if isinstance(value, os.PathLike) else str(value).encode(errors="surrogateescape")


def rows(texts: Sequence[object]) -> tuple[bytes, int]:
    """Texts in rows of one width, and that width."""
    encoded = [text(each) or b"" for each in texts]
    width = max(map(len, encoded), default=0) + 1
    return b"".join(each.ljust(width, b"\0") for each in encoded), width


def integer(value: Any, what: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise CMORError(f"{what} is {value!r}. Give an integer.") from None


def ids(values: ArrayLike | None) -> tuple[int, ctypes.Array[ctypes.c_int]]:
    """How many ids there are, and the ids."""
    listed = [] if values is None else [int(each) for each in np.ravel(values)]
    return len(listed), (ctypes.c_int * len(listed))(*listed)
