"""Makes the small synthetic files of the how-to pages. Each has one of the usual troubles."""

from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

LATITUDE, LONGITUDE = np.arange(-75.0, 90, 30), np.arange(15.0, 360, 30)
WARMTH = np.cos(np.radians(LATITUDE))[:, None] + 0.01 * np.sin(np.radians(LONGITUDE))
MAP = {"lat": (LATITUDE, "degrees_north"), "lon": (LONGITUDE, "degrees_east")}
DAYS = "days since 2000-01-01"
MONTHS = {"time": ([15.5, 45.5, 75.5], DAYS)}
CELSIUS = 40 * WARMTH - 12 + np.arange(3)[:, None, None]


def write(file: str, axes: dict[str, Any], name: str, values: Any, units: str | None) -> None:
    with netCDF4.Dataset(Path(__file__).with_name(file), "w", format="NETCDF3_CLASSIC") as raw:
        raw.title = "Synthetic data. No model made it."
        for axis, (points, axis_units) in axes.items():
            raw.createDimension(axis, len(points))
            raw.createVariable(axis, "f8", (axis,))[:] = points
            if axis_units:
                raw[axis].units = axis_units
        raw["time"].calendar = "standard"
        raw.createVariable(name, "f4", tuple(axes))[:] = values
        if units:
            raw[name].units = units


write("sound.nc", MONTHS | MAP, "t2m", CELSIUS, "degC")
write("no_units.nc", MONTHS | MAP, "t2m", CELSIUS, None)
write("end_stamps.nc", {"time": ([31, 60, 91], DAYS)} | MAP, "t2m", CELSIUS, "degC")
write("unnamed_axes.nc", MONTHS | {"row": (LATITUDE, None), "col": (LONGITUDE, None)}, "t2m", CELSIUS, "degC")
write("holes.nc", {"time": ([15.5, 45.5, 106], DAYS)} | MAP, "t2m", np.where(WARMTH > 0.97, -9999, CELSIUS), "degC")

hours = np.arange(6, 49, 6)
since_midnight = ((hours - 1) % 24 + 1)[:, None, None] * 1e-4 * WARMTH
write("totals.nc", {"time": (hours, "hours since 2000-01-01")} | MAP, "tp", since_midnight, "m")

levels = np.array([1000.0, 850, 500, 250, 100])
air = (CELSIUS[:, None] + 273.15) * (levels[:, None, None] / 1000) ** 0.1
write("five_levels.nc", MONTHS | {"level": (levels, "hPa")} | MAP, "t", air, "K")
