"""Setting up, the user input and the tables."""

from __future__ import annotations

import ctypes
import os

from ._library import library
from ._values import integer, text
from .cmor_const import CMOR_NORMAL, CMOR_PRESERVE

_climatology = False


def setup(
    inpath: str | os.PathLike[str] = ".",
    netcdf_file_action: int = CMOR_PRESERVE,
    set_verbosity: int = CMOR_NORMAL,
    exit_control: int = CMOR_NORMAL,
    logfile: str | os.PathLike[str] | None = None,
    create_subdirectories: int = 1,
) -> int:
    """Starts anew. Tables and the user input are looked for in the working folder, and then in inpath."""
    action, verbosity, control, folders = (
        ctypes.byref(ctypes.c_int(integer(value, "A mode of setup")))
        for value in (netcdf_file_action, set_verbosity, exit_control, create_subdirectories)
    )
    library.forget_definitions()
    return library.define("cmor_setup", text(inpath), action, verbosity, control, text(logfile), folders)


def dataset_json(rcfile: str | os.PathLike[str]) -> int:
    """Reads the user input: the dataset's attributes, its calendar and where its files go."""
    library.call("cmor_dataset_json", text(rcfile))
    # A forked process gets the text, since the file may have changed by then.
    return library.define("mipkit_cmor_set_user_input", text(rcfile), text(library.text("mipkit_cmor_get_user_input")))


def load_table(table: str | os.PathLike[str]) -> int:
    """Reads a MIP table, makes it the current one, and returns its id."""
    made = ctypes.c_int()
    library.define("cmor_load_table", text(table), ctypes.byref(made))
    return made.value


def set_table(table: int) -> int:
    """Makes a loaded table the current one."""
    return library.define("cmor_set_table", integer(table, "table"))


def get_terminate_signal() -> int:
    """The signal that would end a C program at an error. In Python an error is always an exception."""
    return int(library.function("cmor_get_terminate_signal")())


def set_terminate_signal(signal: int) -> None:
    library.function("cmor_set_terminate_signal")(integer(signal, "signal"))


def set_climatology(entry: bool) -> None:
    """Kept for get_climatology. The table's time axis says whether bounds are climatological."""
    global _climatology
    _climatology = bool(entry)


def get_climatology() -> bool:
    return _climatology
