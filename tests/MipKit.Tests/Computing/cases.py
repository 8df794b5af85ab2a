"""Runs one group of cases in the current folder: cases.py GROUP MIPKIT SHARED"""

import importlib
import sys
from pathlib import Path

from harness import Run

if __name__ == "__main__":
    run = Run(sys.argv[2], Path(sys.argv[3]))
    importlib.import_module(sys.argv[1]).add(run)
    run.finish()
