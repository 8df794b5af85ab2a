"""How variables are stored, written and closed."""

from __future__ import annotations

import ctypes
import os
from typing import Literal, overload

from numpy.typing import ArrayLike

from ._library import library
from ._values import coordinates, integer, numbers, shaped, text
from .cmor_const import CMOR_MAX_STRING


def set_deflate(var_id: int, shuffle: int, deflate: int, deflate_level: int) -> int:
    """Turns the shuffle and the deflate filter on or off. The level is from 0 to 9."""
    level = integer(deflate_level, "deflate_level")
    return library.define("cmor_set_deflate", integer(var_id, "var_id"), int(shuffle), int(deflate), level)


def set_zstandard(var_id: int, zstandar_level: int) -> int:
    """Compresses with Zstandard, where set_deflate has turned deflation off."""
    return library.define("cmor_set_zstandard", integer(var_id, "var_id"), integer(zstandar_level, "The level"))


def set_quantize(var_id: int, quantize_mode: int, quantize_nsd: int) -> int:
    """Keeps so many digits by BitGroom (1) or granular BitRound (2), or so many bits by BitRound (3)."""
    mode, kept = integer(quantize_mode, "quantize_mode"), integer(quantize_nsd, "quantize_nsd")
    return library.define("cmor_set_quantize", integer(var_id, "var_id"), mode, kept)


def set_chunking(var_id: int, chunking_dimensions: ArrayLike) -> int:
    """Sets a chunk's length along each of the variable's axes. Zero leaves one to MipKit."""
    lengths = coordinates(chunking_dimensions, "chunking_dimensions")
    return library.define("mipkit_cmor_set_chunking", integer(var_id, "var_id"), shaped(lengths))


def write(
    var_id: int,
    data: ArrayLike,
    ntimes_passed: int | None = None,
    file_suffix: str | os.PathLike[str] = "",
    time_vals: ArrayLike | None = None,
    time_bnds: ArrayLike | None = None,
    store_with: int | None = None,
) -> int:
    """Writes steps of a variable, or of a formula term into the file of the variable store_with.

    Masked values and NaN are missing. In the append mode, file_suffix is the path of the file to go on with.
    """
    arrays = shaped(numbers(data, "The data"), coordinates(time_vals, "time_vals"), coordinates(time_bnds, "time_bnds"))
    steps = 0 if ntimes_passed is None else integer(ntimes_passed, "ntimes_passed")
    host = -1 if store_with is None else integer(store_with, "store_with")
    return library.call("mipkit_cmor_write", integer(var_id, "var_id"), arrays, text(file_suffix), steps, host)


@overload
def close(var_id: int, file_name: Literal[True], preserve: bool = False) -> str: ...
@overload
def close(var_id: int | None = None, file_name: bool = False, preserve: bool = False) -> int | str: ...
def close(var_id: int | None = None, file_name: bool = False, preserve: bool = False) -> int | str:
    """Completes a variable's file, or all files. With preserve, the variable's next write starts another one."""
    if var_id is None:
        return library.call("cmor_close")
    path = ctypes.create_string_buffer(CMOR_MAX_STRING)
    kept = ctypes.byref(ctypes.c_int()) if preserve else None
    library.call("cmor_close_variable", integer(var_id, "var_id"), path, kept)
    return os.fsdecode(path.value) if file_name else 0


def get_final_filename() -> str:
    """The path of the file that was completed last."""
    return library.text("cmor_getFinalFilename")
