"""What a long table, a long time axis and a long recipe cost, on the current build beside the last release."""

import json
import statistics
import tempfile
import time
from pathlib import Path
from typing import Any

import inputs
import netCDF4
import numpy as np
import release
import rewriting
from measure import Setup, Side, peak_mib, print_headings, print_row, usage
from release import BUILDS, Builds

ROWS = 1_000_000
STEPS = 1_000_000
FEW_ENTRIES, MANY_ENTRIES = 100, 1_000
MEMORY_TARGET = "250 MiB"
CPU_TARGET = "12 times"

STATION_RECIPE = release.ROOT / "examples" / "station" / "recipe.json"
ROWS_PER_DAY = 144
KELVIN_AT_ZERO = 273.15


def _sides(recipe: dict[str, Any], folder: Path, builds: Builds, *flags: str | Path) -> dict[str, Side]:
    (folder / "recipe.json").write_text(json.dumps(recipe))
    return builds.writers(["rewrite", folder / "recipe.json", "--quiet", *flags], folder)


def _cmip6_recipe(entries: list[dict[str, Any]]) -> dict[str, Any]:
    return rewriting.ATTRIBUTES | {"variables": entries}


def _written(folder: Path, variable: str) -> Any:
    (path,) = (folder / "current").rglob("*.nc")
    with netCDF4.Dataset(path) as file:
        return np.ma.filled(file[variable][:], np.nan)


def _memory(sides: dict[str, Side], setup: Setup) -> list[str]:
    figures = []
    for name in BUILDS:
        start = time.perf_counter()
        peak = peak_mib(sides[name], setup)
        figures.append(f"{peak:,.0f} MiB, in {time.perf_counter() - start:.1f} s")
    return figures


def _station_table(folder: Path, setup: Setup, builds: Builds) -> None:
    celsius = inputs.station_table(folder / "table.csv", ROWS)
    recipe = json.loads(STATION_RECIPE.read_text()) | {
        "inputs": ["table.csv"],
        "station": {"utc_offset": 0, "average": True, "least_coverage": 0.25},
        "time_stamps": "start",
        "variables": [{"table": "Aday", "variable": "tas", "from": "Temp"}],
    }
    figures = _memory(_sides(recipe, folder, builds, "--memory", "100M"), setup)
    release.require_same_values(folder)
    days = np.arange(ROWS) // ROWS_PER_DAY
    means = np.bincount(days, celsius) / np.bincount(days)
    np.testing.assert_allclose(_written(folder, "tas").ravel(), means + KELVIN_AT_ZERO, rtol=1e-6)
    print_row(f"A station table of {ROWS:,} rows", *figures, MEMORY_TARGET)


def _long_time_axis(folder: Path, setup: Setup, builds: Builds) -> None:
    rain = inputs.hourly_rain(folder / "a.nc", STEPS)
    recipe = _cmip6_recipe([{"table": "E1hr", "variable": "pr", "inputs": "a.nc"}])
    figures = _memory(_sides(recipe, folder, builds, "--memory", "100M", "--tables", setup.tables), setup)
    release.require_same_values(folder)
    np.testing.assert_array_equal(_written(folder, "pr"), rain)
    print_row(f"{STEPS:,} time steps", *figures, MEMORY_TARGET)


def _cpu_seconds(count: int, repeats: int, folder: Path, setup: Setup, builds: Builds) -> dict[str, float]:
    entry = {"table": "day", "variable": "tas", "inputs": "a.nc", "from": "field"}
    entries = [entry | {"attributes": {"realization_index": index + 1}} for index in range(count)]
    sides = _sides(_cmip6_recipe(entries), folder, builds, "--tables", setup.tables)
    rounds = [{name: usage(sides[name], folder / "log").cpu for name in BUILDS} for _ in range(repeats)]
    release.require_same_values(folder)
    assert len(list((folder / "current").rglob("*.nc"))) == count
    return {name: statistics.median(pair[name] for pair in rounds) for name in BUILDS}


def _many_entries(folder: Path, setup: Setup, builds: Builds) -> None:
    inputs.maps(folder / "a.nc", range(2), (2, 4))
    few = _cpu_seconds(FEW_ENTRIES, setup.repeats, folder, setup, builds)
    many = _cpu_seconds(MANY_ENTRIES, 1, folder, setup, builds)
    figures = (f"{many[name] / few[name]:.1f} times: {many[name]:.2f} s and {few[name]:.2f} s" for name in BUILDS)
    print_row(f"The CPU time of {MANY_ENTRIES:,} entries, against {FEW_ENTRIES:,}", *figures, CPU_TARGET)


def measure(setup: Setup, builds: Builds) -> None:
    print_headings("Work", release.VERSION, "Now", "Target")
    for row in [_station_table, _long_time_axis, _many_entries]:
        with tempfile.TemporaryDirectory(prefix="growth-", dir=setup.work) as folder:
            row(Path(folder), setup, builds)
