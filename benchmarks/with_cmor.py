"""The script that a CMOR user would write: with_cmor.py USER_INPUT TABLES TABLE VARIABLE INPUT...

CMOR converts the units, flips and rolls. Input that is stored a step at a time is read so. Other input is read whole,
which is the fastest way for this side, whatever memory it takes.
"""

import sys
from typing import Any

import cmor
import netCDF4
import numpy as np


def axis(file: Any, name: str, entry: str) -> Any:
    return cmor.axis(entry, units=file[name].units, coord_vals=file[name][:], cell_bounds=file[f"{name}_bnds"][:])


def curvilinear_grid(file: Any) -> Any:
    cmor.load_table("CMIP6_grids.json")
    indices = [
        cmor.axis(entry, units="1", coord_vals=np.arange(len(file.dimensions[name]), dtype="i4"))
        for entry, name in [("j_index", "y"), ("i_index", "x")]
    ]
    return cmor.grid(indices, file["lat"][:], file["lon"][:], file["lat_bnds"][:], file["lon_bnds"][:])


def define(file: Any, table: str, variable: str) -> Any:
    grid = curvilinear_grid(file) if "depth" in file.variables else None
    cmor.load_table(f"CMIP6_{table}.json")
    axes = [cmor.axis("time", units=file["time"].units)]
    if grid is None:
        axes += [axis(file, "lat", "latitude"), axis(file, "lon", "longitude")]
    else:
        axes += [axis(file, "depth", "depth_coord"), grid]
    field = file["field"]
    kind = "d" if "scale_factor" in field.ncattrs() else "f"
    handle = cmor.variable(variable, field.units, axes, data_type=kind, missing_value=1e20)
    cmor.set_deflate(handle, 1, 1, 1)
    return handle


def main(user_input: str, tables: str, table: str, variable: str, *paths: str) -> None:
    cmor.setup(inpath=tables, netcdf_file_action=cmor.CMOR_REPLACE_4, set_verbosity=cmor.CMOR_QUIET)
    cmor.dataset_json(user_input)
    handle = None
    for path in paths:
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            handle = define(file, table, variable) if handle is None else handle
            field, times, bounds = file["field"], file["time"][:], file["time_bnds"][:]
            if field.dimensions[0] != "time":
                field = field[:].T
            elif isinstance(field.chunking(), list) and field.chunking()[0] > 1:
                field = field[:]
            for step in range(len(times)):
                one = slice(step, step + 1)
                cmor.write(handle, field[one], ntimes_passed=1, time_vals=times[one], time_bnds=bounds[one])
    cmor.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
