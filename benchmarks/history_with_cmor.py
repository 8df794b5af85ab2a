"""A centre's CMOR script for history files: history_with_cmor.py USER_INPUT TABLES MAPPING INPUT...

It opens each history file once, and keeps all outputs open.
"""

import json
import sys
from pathlib import Path
from typing import Any

import cmor
import netCDF4


def define(file: Any, entry: dict[str, Any]) -> Any:
    cmor.load_table(f"CMIP6_{entry['table']}.json")
    axes = [cmor.axis("time", units=file["time"].units)]
    for name, key in [("lat", "latitude"), ("lon", "longitude")]:
        centres, bounds = file[name][:], file[f"{name}_bnds"][:]
        axes.append(cmor.axis(key, units=file[name].units, coord_vals=centres, cell_bounds=bounds))
    units = file[entry["from"]].units
    handle = cmor.variable(entry["variable"], units, axes, missing_value=1e20, positive=entry.get("positive", ""))
    cmor.set_deflate(handle, 1, 1, 1)
    return handle


def main(user_input: str, tables: str, mapping: str, *paths: str) -> None:
    cmor.setup(inpath=tables, netcdf_file_action=cmor.CMOR_REPLACE_4, set_verbosity=cmor.CMOR_QUIET)
    cmor.dataset_json(user_input)
    entries = json.loads(Path(mapping).read_text())["variables"]
    handles: list[Any] = []
    for path in paths:
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            handles = handles or [define(file, entry) for entry in entries]
            times, bounds = file["time"][:], file["time_bnds"][:]
            for handle, entry in zip(handles, entries, strict=True):
                cmor.set_cur_dataset_attribute("grid_label", entry["attributes"]["grid_label"])
                cmor.write(handle, file[entry["from"]][:], ntimes_passed=1, time_vals=times, time_bnds=bounds)
    cmor.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
