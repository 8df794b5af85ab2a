"""mipkit rewrite of GRIB beside cdo copy."""

import json
import shutil
import subprocess
from pathlib import Path

import inputs
import netCDF4
import numpy as np
from measure import Setup, Side, medians, peak_mib, print_headings, print_row
from rewriting import ATTRIBUTES

MAPS, ROWS, COLUMNS = 120, 721, 1440


def make(path: Path) -> None:
    """Temperatures every three hours on ERA5's grid, simply packed in 16 bits."""
    plain, unnamed = path.with_suffix(".nc"), path.with_suffix(".unnamed")
    with netCDF4.Dataset(plain, "w", format=inputs.CLASSIC) as file:
        axes = {
            "time": ("hours since 2000-01-01", 3.0 * np.arange(MAPS)),
            "lat": ("degrees_north", np.linspace(90, -90, ROWS)),
            "lon": ("degrees_east", np.arange(COLUMNS) / 4),
        }
        for name, (units, values) in axes.items():
            file.createDimension(name, None if name == "time" else len(values))
            file.createVariable(name, "f8", (name,)).units = units
            file[name][:] = values
        field = file.createVariable("t", "f4", tuple(axes))
        for step in range(MAPS):
            field[step] = inputs.temperature(step, ROWS, COLUMNS) + 273.15
    subprocess.run(["cdo", "-s", "-f", "grb2", "-b", "16", "copy", plain, unnamed], check=True)
    subprocess.run(["grib_set", "-s", "centre=98,paramId=167", unnamed, path], check=True)
    plain.unlink()
    unnamed.unlink()


def size_ratio(ours: Path, theirs: Path) -> float:
    """MipKit's file size over CDO's, once the two are known to hold the same values at the same times."""
    with netCDF4.Dataset(ours) as first, netCDF4.Dataset(theirs) as second:
        dates = [np.asarray(netCDF4.num2date(file["time"][:], file["time"].units)) for file in [first, second]]
        np.testing.assert_array_equal(dates[0].astype(str), dates[1].astype(str))
        np.testing.assert_array_equal(first["lat"][:], second["lat"][::-1])
        np.testing.assert_array_equal(first["lon"][:], second["lon"][:])
        for step in range(MAPS):
            np.testing.assert_array_equal(first["tas"][step], second["2t"][step].squeeze()[::-1], f"step {step}")
    return ours.stat().st_size / theirs.stat().st_size


def speed(setup: Setup) -> None:
    folder = setup.work / "grib"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    raw, recipe, copy = folder / "raw.grib2", folder / "recipe.json", folder / "cdo" / "copy.nc"
    make(raw)
    recipe.write_text(json.dumps(ATTRIBUTES))
    ours: list[str | Path] = [setup.mipkit, "rewrite", recipe, raw, "--tables", setup.tables]
    ours += ["--table", "3hr", "--variable", "tas", "--from", "2t", "--out", folder / "mipkit"]
    sides = {
        "cdo": Side(["cdo", "-s", "-P", "2", "-f", "nc4", "-z", "zip_1", "copy", raw, copy], copy.parent),
        "one-job": Side([*ours, "--jobs", "1"], folder / "mipkit"),
        "mipkit": Side(ours, folder / "mipkit"),
    }
    memory = peak_mib(sides["mipkit"], setup)
    times = medians(sides, setup)
    print_headings("Workload", "`cdo copy`", "MipKit", "Ratio", "`--jobs 1`", "MipKit's memory", "Size")
    print_row(
        f"{MAPS} GRIB2 maps at 0.25°",
        *(f"{times[name]:.2f} s" for name in ["cdo", "mipkit"]),
        *(f"{times['cdo'] / times[name]:.1f}" for name in ["mipkit", "one-job"]),
        f"{memory:.0f} MiB",
        f"{size_ratio(next((folder / 'mipkit').rglob('*.nc')), copy):.3f}",
    )
    shutil.rmtree(folder)
