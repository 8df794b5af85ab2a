"""`mipkit cmor` puts this folder first on Python's path, so that `import cmor` gives the package that holds it."""

import importlib.util
import os
import sys

_package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_spec = importlib.util.spec_from_file_location(
    __name__, os.path.join(_package, "__init__.py"), submodule_search_locations=[_package]
)
if _spec is None or _spec.loader is None:
    raise ImportError(f"{_package} is incomplete. Install MipKit again.")
sys.modules[__name__] = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(sys.modules[__name__])
