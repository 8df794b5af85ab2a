"""Makes the synthetic input of these recipes in the current folder: January 2000, on a grid of 30 degrees."""

from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

LATITUDE, LONGITUDE = np.arange(-75.0, 90, 30), np.arange(15.0, 360, 30)
WARMTH = np.cos(np.radians(LATITUDE))[:, None] + 0.01 * np.sin(np.radians(LONGITUDE))
DAYS = "days since 2000-01-01"
MAP = {
    "time": ("time", [15.5], DAYS),
    "lat": ("lat", LATITUDE, "degrees_north"),
    "lon": ("lon", LONGITUDE, "degrees_east"),
}
SURFACE = "time lat lon"


def write(path: str, variables: dict[str, Any]) -> None:
    """Each variable is its dimensions, its values and its units."""
    with netCDF4.Dataset(path, "w") as file:
        file.title = "Synthetic data. Nothing was observed."
        for name, (dimensions, values, units) in variables.items():
            for dimension, length in zip(dimensions.split(), np.shape(values), strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            if units is None:
                file.createVariable(name, str, tuple(dimensions.split()))[:] = np.array(values, dtype=object)
            else:
                file.createVariable(name, "f8", tuple(dimensions.split()))[...] = values
                file[name].units = units


write("best.nc", MAP | {"prw": (SURFACE, [45 * WARMTH], "kg m-2")})
members = {"member": ("member", [1, 2], "1"), "prw": (f"member {SURFACE}", [[44 * WARMTH], [46 * WARMTH]], "kg m-2")}
write("ensemble.nc", MAP | members)
write("sst.nc", MAP | {"sst": (SURFACE, [28 * WARMTH], "degC"), "sst_error": (SURFACE, [0.4 * WARMTH], "degC")})
write("counts.nc", MAP | {"count": (SURFACE, [np.round(30 * WARMTH)], "1")})
Path("co2.csv").write_text("year,month,average\n2000,1,369.1\n2000,2,369.5\n")

hours = np.arange(48)
network = {
    "time": ("time", hours, "hours since 2000-01-01"),
    "station_name": ("station", ["Hilltop", "Lakeside", "Harbour"], None),
    "lat": ("station", [47.25, 47.5, 53.5], "degrees_north"),
    "lon": ("station", [11.5, 9.75, 10], "degrees_east"),
    "air_temp": ("station time", np.arange(3)[:, None] + 0.1 * hours, "degC"),
}
write("network.nc", network)
