"""Loads the C library, calls it, and turns its refusals into exceptions."""

from __future__ import annotations

import atexit
import contextlib
import ctypes
import os
import shutil
from typing import Any

_CLOSE_ON_EXEC = 1
_PATH = os.path.join(os.path.dirname(os.path.abspath(__file__)), "lib", "libmipkit_cmor.so")


class CMORError(Exception):
    """A call was refused. The message gives the reason and the remedy."""


class _Library:
    """The library as this process has it.

    Its runtime does not survive a fork. So a forked process loads a copy, and makes its parent's definitions again.
    """

    def __init__(self) -> None:
        self._loaded: ctypes.PyDLL | None = None
        self._process = os.getpid()
        self._definitions: list[tuple[str, str, tuple[Any, ...]]] = []
        atexit.register(self._discard_unclosed)

    def function(self, name: str) -> Any:
        if self._loaded is None or self._process != os.getpid():
            self._load()
        return getattr(self._loaded, name)

    def call(self, name: str, *arguments: Any) -> int:
        if self.function(name)(*arguments) != 0:
            raise CMORError(self.text("mipkit_cmor_last_error"))
        return 0

    def define(self, name: str, *arguments: Any) -> int:
        """Makes a call that a forked process must repeat. Its arguments are kept, so they must be copies."""
        self.call(name, *arguments)
        self._definitions.append((os.getcwd(), name, arguments))
        return 0

    def define_new(self, name: str, *arguments: Any) -> int:
        """Likewise, for a function whose first argument receives an id."""
        made = ctypes.c_int()
        self.define(name, ctypes.byref(made), *arguments)
        return made.value

    def forget_definitions(self) -> None:
        self._definitions = []

    def text(self, name: str) -> str:
        function = self.function(name)
        function.restype = ctypes.c_char_p
        return os.fsdecode(function())

    def _load(self) -> None:
        is_forked = self._loaded is not None
        try:
            # PyDLL keeps the interpreter's lock, since the script's netCDF4 may share an HDF5 with the library.
            self._loaded = ctypes.PyDLL(_copy_in_memory() if is_forked else _PATH)
        except OSError as error:
            raise CMORError(f"MipKit's library cannot be loaded: {error}. Install MipKit again.") from error
        self._process = os.getpid()
        self.call("mipkit_cmor_embed", os.fsencode(_PATH), int(is_forked))
        if self._definitions:
            self._define_again()

    def _define_again(self) -> None:
        here = os.getcwd()
        try:
            for folder, name, arguments in self._definitions:
                with contextlib.suppress(FileNotFoundError):
                    os.chdir(folder)
                self.call(name, *arguments)
        finally:
            os.chdir(here)

    def _discard_unclosed(self) -> None:
        if self._loaded is not None and self._process == os.getpid():
            self.call("mipkit_cmor_discard")


def _copy_in_memory() -> str:
    # The descriptor stays open, so that a later copy gets another name.
    # conda's Python has no os.memfd_create.
    copy = ctypes.CDLL(None).memfd_create(b"libmipkit_cmor.so", _CLOSE_ON_EXEC)
    with open(_PATH, "rb") as source, open(copy, "wb", closefd=False) as target:
        shutil.copyfileobj(source, target)
    return f"/proc/self/fd/{copy}"


library = _Library()
