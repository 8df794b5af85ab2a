"""Expressions, time means, regridding and interpolation to pressure levels, beside CDO."""

import json
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import inputs
import netCDF4
import numpy as np
import rewriting
from measure import Setup, Side, medians, peak_mib, print_headings, print_row

QUARTER_DEGREE = (720, 1440)
MODEL_GRID = (192, 288)
MODEL_LEVELS = 60
PLEV19_HPA = [1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10, 5, 1]
ONE_DEGREE = "gridtype=lonlat\nxsize=360\nysize=180\nxfirst=0.5\nxinc=1\nyfirst=-89.5\nyinc=1\n"
LONGER = 10
RELATIVE_TOLERANCE = 1e-5


def _create(path: Path, steps: int, days: float, shape: tuple[int, int]) -> Any:
    """The axes are in the table's order, so that both programs' outputs can be compared as they are."""
    file = netCDF4.Dataset(path, "w", format=inputs.HDF5)
    file.set_fill_off()
    inputs.add_axis(file, "time", "days since 2000-01-01", np.arange(steps + 1) * days, unlimited=True)
    inputs.add_axis(file, "lat", "degrees_north", np.linspace(-90, 90, shape[0] + 1))
    inputs.add_axis(file, "lon", "degrees_east", np.linspace(0, 360, shape[1] + 1))
    file["time"].calendar = "360_day"
    return file


def _maps(path: Path, steps: int, days: float, units: str, **offsets: float) -> None:
    patterns = [inputs.temperature(step, *QUARTER_DEGREE).astype("f4") for step in range(7)]
    with _create(path, steps, days, QUARTER_DEGREE) as file:
        for name, offset in offsets.items():
            field = file.createVariable(name, "f4", ("time", "lat", "lon"))
            field.units = units
            for step in range(steps):
                field[step] = patterns[(step + len(name)) % len(patterns)] / 2 + np.float32(offset + step % 11 / 7)


def _model_levels(path: Path, steps: int) -> None:
    """The surface lies below 1000 hPa and the top above 1 hPa, since CDO extrapolates where MipKit does not."""
    edges = np.linspace(0.02, 1, MODEL_LEVELS + 1) ** 2
    b, ap = edges**2, (edges - edges**2) * 1e5
    with _create(path, steps, 30, MODEL_GRID) as file:
        inputs.add_axis(file, "lev", "1", edges)
        for name, values, units in [("ap", ap, "Pa"), ("b", b, "1")]:
            file.createVariable(name, "f8", ("lev",))[:] = (values[1:] + values[:-1]) / 2
            file.createVariable(f"{name}_bnds", "f8", ("lev", "bnds"))[:] = np.c_[values[:-1], values[1:]]
            file[name].units = file[f"{name}_bnds"].units = units
        hybrid = {"standard_name": "atmosphere_hybrid_sigma_pressure_coordinate", "axis": "Z", "positive": "down"}
        file["lev"].setncatts(hybrid | {"formula_terms": "ap: ap b: b ps: ps"})
        file["lev_bnds"].formula_terms = "ap: ap_bnds b: b_bnds ps: ps"
        surface = file.createVariable("ps", "f4", ("time", "lat", "lon"))
        surface.setncatts({"units": "Pa", "standard_name": "surface_air_pressure"})
        field = file.createVariable("ua", "f4", ("time", "lev", "lat", "lon"))
        field.units = "m s-1"
        for step in range(steps):
            weather = inputs.temperature(step, *MODEL_GRID)
            surface[step] = 106000 + 50 * weather
            field[step] = (40 + weather / 2).astype("f4") * np.linspace(1.5, 0.5, MODEL_LEVELS, dtype="f4")[
                :, None, None
            ]


@dataclass(frozen=True)
class Workload:
    """make writes the input, at so many times its usual length."""

    title: str
    make: Callable[[Path, int], None]
    entry: dict[str, Any]
    operators: list[str]


WORKLOADS = [
    Workload(
        "Daily mean wind speed from 120 hourly maps of u and v at 0.25°",
        lambda path, times: _maps(path, 120 * times, 1 / 24, "m s-1", u=0, vv=3),
        {"table": "day", "variable": "sfcWind", "expression": "sqrt(u^2 + vv^2)", "resample": True},
        ["daymean", "-expr,sfcWind=sqrt(u*u+vv*vv)"],
    ),
    Workload(
        "120 maps from 0.25° to 1°, conservative",
        lambda path, times: _maps(path, 120 * times, 1, "K", tas=280),
        {
            "table": "day",
            "variable": "tas",
            "regrid": {"to": "1x1", "method": "conservative"},
            "attributes": {"grid_label": "gr"},
        },
        ["remapcon,grid.txt"],
    ),
    Workload(
        "36 steps of 60 x 192 x 288 to 19 pressure levels",
        lambda path, times: _model_levels(path, 36 * times),
        {"table": "Amon", "variable": "ua", "interpolate": "linear"},
        ["ml2pl," + ",".join(str(100 * level) for level in PLEV19_HPA)],
    ),
    Workload(
        "Monthly means of 240 daily maps at 0.25°",
        lambda path, times: _maps(path, 240 * times, 1, "K", tas=280),
        {"table": "Amon", "variable": "tas", "resample": True},
        ["monmean"],
    ),
]


def _sides(workload: Workload, setup: Setup, times: int) -> dict[str, Side]:
    folder = setup.work / "computing"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    raw, recipe, ours, theirs = folder / "raw.nc", folder / "recipe.json", folder / "mipkit", folder / "cdo"
    workload.make(raw, times)
    (setup.work / "grid.txt").write_text(ONE_DEGREE)
    recipe.write_text(json.dumps(rewriting.ATTRIBUTES | {"variables": [workload.entry | {"inputs": "raw.nc"}]}))
    return {
        "cdo": Side(["cdo", "-s", "-P", "2", *workload.operators, raw, theirs / "out.nc"], theirs),
        "mipkit": Side([setup.mipkit, "rewrite", recipe, "--tables", setup.tables, "--quiet", "--out", ours], ours),
    }


def _compare(workload: Workload, folder: Path) -> None:
    (path,), name = (folder / "mipkit").rglob("*.nc"), workload.entry["variable"]
    with netCDF4.Dataset(path) as ours, netCDF4.Dataset(folder / "cdo" / "out.nc") as theirs:
        if ours[name].shape != theirs[name].shape:
            raise SystemExit(f"error: {name} has the shape {ours[name].shape}, and CDO's {theirs[name].shape}.")
        for found, expected in zip(ours[name], theirs[name], strict=True):
            np.testing.assert_allclose(np.ma.filled(found, np.inf), np.ma.filled(expected, 0), RELATIVE_TOLERANCE)


def measure(setup: Setup, with_growth: bool) -> None:
    """CDO writes its output uncompressed, and MipKit deflates its own."""
    version = subprocess.run(["cdo", "--version"], capture_output=True, text=True, check=True)
    peer = " ".join(["CDO", (version.stdout + version.stderr).split()[4]])
    print_headings("Workload", peer, "MipKit", "Ratio", "Memory", *([f"At {LONGER} times the length"] * with_growth))
    for workload in WORKLOADS:
        sides = _sides(workload, setup, 1)
        times = medians(sides, setup)
        _compare(workload, setup.work / "computing")
        peaks = [peak_mib(sides["mipkit"], setup)]
        if with_growth:
            peaks.append(peak_mib(_sides(workload, setup, LONGER)["mipkit"], setup))
        seconds = (f"{times[side]:.2f} s" for side in sides)
        print_row(
            workload.title, *seconds, f"{times['cdo'] / times['mipkit']:.1f}", *(f"{mib:.0f} MiB" for mib in peaks)
        )
    shutil.rmtree(setup.work / "computing")
