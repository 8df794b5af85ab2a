"""Makes the synthetic input of recipe.json in the current folder, on a grid of 30 degrees."""

from typing import Any

import netCDF4
import numpy as np

LATITUDE, LONGITUDE = np.arange(-75.0, 90, 30), np.arange(15.0, 360, 30)
WARMTH = np.cos(np.radians(LATITUDE))[:, None] + 0.01 * np.sin(np.radians(LONGITUDE))
MAP = {"lat": (LATITUDE, "degrees_north"), "lon": (LONGITUDE, "degrees_east")}
LEVELS = np.array([1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10])
DAYS = "days since 1990-01-01"
MONTHS = {"time": (15 + 30 * np.arange(12), DAYS)}


def write(path: str, axes: dict[str, Any], name: str, values: Any, units: str, period: Any = None) -> None:
    with netCDF4.Dataset(path, "w") as file:
        file.title = "Synthetic data. No model made it."
        for axis, (points, axis_units) in axes.items():
            file.createDimension(axis, len(points))
            file.createVariable(axis, "f8", (axis,))[:] = points
            file[axis].units = axis_units
        if "time" in axes:
            file["time"].calendar = "360_day"
        if period:
            file.createDimension("two", 2)
            file.createVariable("time_bnds", "f8", ("time", "two"))[:] = [period]
            file["time"].bounds = "time_bnds"
        field = file.createVariable(name, "f4", tuple(axes))
        field[:] = np.broadcast_to(values, field.shape)
        field.units = units


write("ozone.nc", MONTHS | {"plev": (LEVELS, "hPa")} | MAP, "tro3", 30_000 / LEVELS[:, None, None] * WARMTH, "1e-9")
write("two-week-mean.nc", {"time": ([37], DAYS)} | MAP, "tas", 260 + 35 * WARMTH, "K", period=(30, 44))
write("ocean-mean.nc", MONTHS, "ts", 290 + 0.1 * np.arange(12), "K")
write("ocean_grid.nc", MAP, "depth", 4000 * WARMTH, "m")
