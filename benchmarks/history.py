"""A model's monthly history files, each with hundreds of fields, into a file for each field, beside CMOR."""

import json
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import inputs
import netCDF4
import numpy as np
import rewriting
from measure import Setup, Side, medians, peak_mib, print_headings, print_row

MONTHS, FIELDS, SHAPE = 24, 200, (192, 288)
TABLES = ["Amon", "AERmon", "Emon", "LImon", "Lmon"]
DISTINCT_MAPS = 64


def _fluxes(tables: Path) -> list[dict[str, str]]:
    """Plain monthly maps of mass fluxes, for which one range of values is plausible."""
    found = []
    for table in TABLES:
        for name, entry in json.loads((tables / f"CMIP6_{table}.json").read_text())["variable_entry"].items():
            is_plain = entry["dimensions"] == "longitude latitude time" and entry["out_name"] == name
            if is_plain and entry["units"] == "kg m-2 s-1" and entry["frequency"] == "mon":
                direction = {"positive": entry["positive"]} if entry["positive"] else {}
                found.append({"table": table, "variable": name, **direction})
    return found[:FIELDS]


def _make(folder: Path, setup: Setup, months: int, fields: int) -> dict[str, Side]:
    maps = [(1e-8 * (inputs.temperature(step, *SHAPE) + 40)).astype("f4") for step in range(DISTINCT_MAPS)]
    (folder / "raw").mkdir()
    for month in range(months):
        with netCDF4.Dataset(folder / "raw" / f"h0.{month:04}.nc", "w", format="NETCDF4") as file:
            file.set_fill_off()
            # To write along an unlimited dimension, netCDF-C visits every variable, and thousands would take minutes.
            edges = 30.0 * np.arange(month, month + 2)
            inputs.add_axis(file, "time", "days since 2000-01-01", edges, unlimited=fields <= FIELDS)
            inputs.add_axis(file, "lat", "degrees_north", np.linspace(-90, 90, SHAPE[0] + 1))
            inputs.add_axis(file, "lon", "degrees_east", np.linspace(0, 360, SHAPE[1] + 1))
            file["time"].calendar = "360_day"
            for field in range(fields):
                made = file.createVariable(f"V{field}", "f4", ("time", "lat", "lon"), chunksizes=(1, *SHAPE))
                made.units = "kg m-2 s-1"
            for field in range(fields):
                file[f"V{field}"][0] = maps[(month + 7 * field) % DISTINCT_MAPS]

    # The tables run out of such entries, so further fields get another grid label, and then other members.
    fluxes = _fluxes(setup.tables)
    entries: list[dict[str, Any]] = []
    for field in range(fields):
        turn, index = divmod(field, len(fluxes))
        attributes = {"grid_label": ["gn", "gr"][turn % 2], "realization_index": str(turn // 2 + 1)}
        entries.append(fluxes[index] | {"from": f"V{field}", "attributes": attributes})
    workload = rewriting.Workload("", lambda *_: None, "100 km", calendar="360_day")
    user_input, mapping = folder / "input.json", folder / "mapping.json"
    user_input.write_text(json.dumps(rewriting.user_input(workload, folder / "cmor")))
    mapping.write_text(json.dumps({"$include": "input.json", "$defaults": {"inputs": "raw"}, "variables": entries}))
    script, raw = Path(__file__).with_name("history_with_cmor.py"), sorted((folder / "raw").iterdir())
    ours: list[str | Path] = [setup.mipkit, "rewrite", mapping, "--tables", setup.tables, "--out", folder / "mipkit"]
    return {
        "cmor": Side([sys.executable, script, user_input, setup.tables, mapping, *raw], folder / "cmor"),
        "mipkit": Side(ours, folder / "mipkit"),
        "rerun": Side(ours),
    }


def _require_same_values(folder: Path) -> None:
    ours, theirs = ({path.name: path for path in (folder / side).rglob("*.nc")} for side in ["mipkit", "cmor"])
    assert ours.keys() == theirs.keys() and len(ours) == FIELDS
    for name, path in ours.items():
        with netCDF4.Dataset(path) as first, netCDF4.Dataset(theirs[name]) as second:
            for variable in [first.variable_id, "time_bnds", "lat", "lon"]:
                np.testing.assert_array_equal(first[variable][:], second[variable][:], err_msg=name)


def speed(setup: Setup, with_growth: bool) -> None:
    print_headings("Workload", "CMOR", "MipKit", "Ratio", "MipKit's memory")
    with tempfile.TemporaryDirectory(prefix="history-", dir=setup.work) as name:
        sides = _make(Path(name), setup, MONTHS, FIELDS)
        memory = peak_mib(sides["mipkit"], setup)
        times = medians(sides, setup)
        _require_same_values(Path(name))
        for title, side, peak in [
            (f"{MONTHS} history files of {FIELDS} fields", "mipkit", memory),
            ("The same again, with nothing to do", "rerun", peak_mib(sides["rerun"], setup)),
        ]:
            ratio = f"{times['cmor'] / times[side]:.1f}"
            print_row(title, f"{times['cmor']:.1f} s", f"{times[side]:.2f} s", ratio, f"{peak:.0f} MiB")
    if not with_growth:
        return

    print_headings("Workload", "Time", "Against the first", "Memory")
    for title, months, fields in [("months", 10 * MONTHS, FIELDS), ("fields", MONTHS, 10 * FIELDS)]:
        with tempfile.TemporaryDirectory(prefix="history-", dir=setup.work) as name:
            ours = _make(Path(name), setup, months, fields)["mipkit"]
            memory = peak_mib(ours, setup)
            seconds = medians({"mipkit": replace(ours, pause=8)}, setup)["mipkit"]
            ratio = f"{seconds / times['mipkit']:.1f}"
            print_row(f"Ten times the {title}", f"{seconds:.1f} s", ratio, f"{memory:.0f} MiB")
