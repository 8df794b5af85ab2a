"""mipkit rewrite beside CMOR."""

import json
import shutil
import sys
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import inputs
import netCDF4
import numpy as np
from measure import Setup, Side, medians, peak_mib, print_headings, print_row

QUARTER_DEGREE = (720, 1440)
LICENCE = (
    "CMIP6 model data produced by PCMDI is licensed under a Creative Commons Attribution 4.0 International License "
    "(https://creativecommons.org/licenses/by/4.0/). Consult https://pcmdi.llnl.gov/CMIP6/TermsOfUse for terms of use "
    "governing CMIP6 output, including citation requirements and proper acknowledgment. Further information about this "
    "data, including some limitations, can be found via the further_info_url (recorded as a global attribute in this "
    "file). The data producers and data providers make no warranty, either express or implied, including, but not "
    "limited to, warranties of merchantability and fitness for a particular purpose. All liabilities arising from the "
    "supply of the information (including any liability arising in negligence) are excluded to the fullest extent "
    "permitted by law."
)
ATTRIBUTES: dict[str, Any] = {
    "mip_era": "CMIP6",
    "activity_id": "CMIP",
    "experiment_id": "amip",
    "sub_experiment_id": "none",
    "institution_id": "PCMDI",
    "source_id": "PCMDI-test-1-0",
    "source_type": "AGCM",
    **{f"{index}_index": "1" for index in ["realization", "initialization", "physics", "forcing"]},
    "grid": "synthetic",
    "grid_label": "gn",
    "license": LICENCE,
}


@dataclass(frozen=True)
class Workload:
    """make writes the input into a folder, at so many times its usual length."""

    title: str
    make: Callable[[Path, int], object]
    resolution: str = "25 km"
    table: str = "day"
    variable: str = "tas"
    calendar: str = "standard"


def _daily_file(folder: Path, day: int) -> None:
    inputs.maps(folder / f"{day:05}.nc", range(day, day + 1), (180, 360), inputs.HDF5)


def _daily_files(folder: Path, scale: int) -> None:
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(_daily_file, folder), range(2000 * scale), chunksize=100))


WORKLOADS = {
    "daily": Workload("0.25° daily field", lambda to, n: inputs.maps(to / "a.nc", range(120 * n), QUARTER_DEGREE)),
    "compressed": Workload(
        "From compressed netCDF-4", lambda to, n: inputs.maps(to / "a.nc", range(120 * n), QUARTER_DEGREE, inputs.HDF5)
    ),
    "packed": Workload(
        "From packed int16", lambda to, n: inputs.maps(to / "a.nc", range(120 * n), QUARTER_DEGREE, packed=True)
    ),
    "ocean": Workload(
        "3-D curvilinear ocean", lambda to, n: inputs.ocean(to / "a.nc", 12 * n), "50 km", "Omon", "thetao", "360_day"
    ),
    "transposed": Workload(
        "Stored (lon, lat, time)", lambda to, n: inputs.series(to / "a.nc", range(120 * n), QUARTER_DEGREE, None)
    ),
    "along-time": Workload(
        "Chunked along time",
        lambda to, n: inputs.series(to / "a.nc", range(120 * n), QUARTER_DEGREE, (120 * n, 30, 30)),
    ),
    "many-files": Workload("2,000 small daily files", _daily_files, "100 km"),
    "small": Workload("One small file", lambda to, n: inputs.maps(to / "a.nc", range(12 * n), (90, 180)), "250 km"),
}


def user_input(workload: Workload, output: Path) -> dict[str, str]:
    return {
        "_controlled_vocabulary_file": "CMIP6_CV.json",
        "_AXIS_ENTRY_FILE": "CMIP6_coordinate.json",
        "_FORMULA_VAR_FILE": "CMIP6_formula_terms.json",
        "_cmip6_option": "CMIP6",
        **ATTRIBUTES,
        "nominal_resolution": workload.resolution,
        "tracking_prefix": "hdl:21.14100",
        "calendar": workload.calendar,
        "outpath": str(output),
    }


@contextmanager
def prepared(workload: Workload, setup: Setup, scale: int = 1) -> Iterator[dict[str, Side]]:
    """Makes the input, and gives the three sides. Both programs read the same user input."""
    folder = setup.work / "rewrite"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "raw").mkdir(parents=True)
    workload.make(folder / "raw", scale)
    recipe = folder / "input.json"
    recipe.write_text(json.dumps(user_input(workload, folder / "cmor")))
    script = Path(__file__).with_name("with_cmor.py")
    raw = sorted((folder / "raw").iterdir())
    ours: list[str | Path] = [setup.mipkit, "rewrite", recipe, folder / "raw", "--tables", setup.tables]
    ours += ["--table", workload.table, "--variable", workload.variable, "--from", "field", "--out", folder / "mipkit"]
    yield {
        "cmor": Side(
            [sys.executable, script, recipe, setup.tables, workload.table, workload.variable, *raw], folder / "cmor"
        ),
        "one-job": Side([*ours, "--jobs", "1"], folder / "mipkit"),
        "mipkit": Side(ours, folder / "mipkit"),
    }
    shutil.rmtree(folder)


def size_ratio(sides: dict[str, Side], variable: str) -> float:
    """MipKit's file size over CMOR's, once the two are known to hold the same values."""
    ours, theirs = (next(Path(str(sides[name].output)).rglob("*.nc")) for name in ["mipkit", "cmor"])
    with netCDF4.Dataset(ours) as first, netCDF4.Dataset(theirs) as second:
        first.set_auto_mask(False)
        second.set_auto_mask(False)
        for name in first[variable].dimensions:
            np.testing.assert_allclose(first[name][:], second[name][:], rtol=0, atol=1e-9, err_msg=name)
        for step in range(len(first["time"])):
            np.testing.assert_array_equal(first[variable][step], second[variable][step], err_msg=f"step {step}")
    return ours.stat().st_size / theirs.stat().st_size


def speed(setup: Setup, names: list[str]) -> None:
    print_headings("Workload", "CMOR", "MipKit", "Ratio", "`--jobs 1`", "CMOR's memory", "MipKit's", "Size")
    for workload in (WORKLOADS[name] for name in names):
        with prepared(workload, setup) as sides:
            memory = [f"{peak_mib(sides[name], setup):.0f} MiB" for name in ["cmor", "mipkit"]]
            times = medians(sides, setup)
            print_row(
                workload.title,
                *(f"{times[name]:.2f} s" for name in ["cmor", "mipkit"]),
                *(f"{times['cmor'] / times[name]:.1f}" for name in ["mipkit", "one-job"]),
                *memory,
                f"{size_ratio(sides, workload.variable):.3f}",
            )


def unchanged_script(setup: Setup, names: list[str]) -> None:
    """The same script under CMOR and under mipkit cmor, each timed from the start of its process."""
    print_headings("Workload", "Under CMOR", "Under `mipkit cmor`", "Ratio", "CMOR's memory", "MipKit's", "Size")
    for workload in (WORKLOADS[name] for name in names):
        with prepared(workload, setup) as made:
            python, script, their_input, *arguments = made["cmor"].command
            output, own_input = Path(str(made["mipkit"].output)), Path(their_input).with_name("own.json")
            own_input.write_text(json.dumps(user_input(workload, output)))
            ours = Side([setup.mipkit, "cmor", python, script, own_input, *arguments], output)
            sides = {"cmor": made["cmor"], "mipkit": ours}
            memory = [f"{peak_mib(side, setup):.0f} MiB" for side in sides.values()]
            times = medians(sides, setup)
            print_row(
                workload.title,
                *(f"{time:.2f} s" for time in times.values()),
                f"{times['cmor'] / times['mipkit']:.1f}",
                *memory,
                f"{size_ratio(sides, workload.variable):.3f}",
            )


def scaling(setup: Setup, names: list[str]) -> None:
    print_headings("Workload", "Time", "At ten times the length", "Ratio", "Memory", "At ten times")
    for workload in (WORKLOADS[name] for name in names):
        memory, times = [], []
        for scale in [1, 10]:
            with prepared(workload, setup, scale) as sides:
                memory.append(f"{peak_mib(sides['mipkit'], setup):.0f} MiB")
                # A virtual machine keeps freed memory for some seconds, and only a short run would fit into that.
                times.append(medians({"mipkit": replace(sides["mipkit"], pause=8)}, setup)["mipkit"])
        print_row(workload.title, *(f"{time:.2f} s" for time in times), f"{times[1] / times[0]:.1f}", *memory)


def huge_step(setup: Setup) -> None:
    shape = (11_180, 22_360)

    def make(folder: Path, _: int) -> None:
        with inputs.create_map_file(folder / "a.nc", inputs.CLASSIC, range(2), *shape) as file:
            field = file.createVariable("field", "f4", ("time", "lat", "lon"))
            field.units = "degC"
            for step, row in np.ndindex(2, shape[0] // 20):
                field[step, 20 * row : 20 * (row + 1)] = inputs.temperature(row, 20, shape[1])

    with prepared(Workload("", make, "2.5 km"), setup) as sides:
        print(f"\nSteps of {4 * shape[0] * shape[1] / 1e9:.2f} GB take {peak_mib(sides['mipkit'], setup):.0f} MiB.")


def real_sizes(setup: Setup) -> None:
    """The largest variable of each real file, where it is a stack of maps of 50,000 values or more."""
    ratios = {}
    for path in sorted(setup.real.rglob("*.nc")):
        with netCDF4.Dataset(path) as file:
            fields = [field for name, field in file.variables.items() if field.ndim > 1 and _is_data(name)]
            field = max(fields, key=lambda each: int(each.size), default=None)
            if field is None or field.size < 50_000 or min(field.shape[-2:]) < 4:
                continue
            with warnings.catch_warnings(action="ignore"):
                values = np.ma.masked_invalid(field[:].astype("f4")).reshape(-1, *field.shape[-2:])

        def make(folder: Path, _: int, values: object = values) -> None:
            inputs.on_plain_grid(folder / "a.nc", values)

        with prepared(Workload("", make, _resolution(values.shape[1:]), "CFday", "wap500"), setup) as sides:
            medians(sides, setup, repeats=1)
            ratios[path.name] = size_ratio(sides, "wap500")
    worst = max(ratios, key=lambda name: ratios[name])
    print(
        f"\nOn {len(ratios)} real fields the size is {min(ratios.values()):.3f} to {ratios[worst]:.3f} of CMOR's"
        f" (median {np.median(list(ratios.values())):.3f}; the largest is {worst})."
    )


def _is_data(name: str) -> bool:
    return not any(part in name for part in ["lat", "lon", "bnds", "bounds"])


def _resolution(shape: tuple[int, ...]) -> str:
    diagonal = 111 * np.hypot(180 / shape[0], 0.785 * 360 / shape[1])
    return f"{min([10, 25, 50, 100, 250, 500, 1000, 2500, 5000], key=lambda km: abs(np.log(km / diagonal)))} km"
