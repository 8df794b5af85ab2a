"""Makes a year of synthetic ocean output, whose true positions and cell areas lie in a file of their own."""

from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

ROWS, COLUMNS = 16, 36
EARTH_RADIUS = 6_371_000


def positions(rows: Any, columns: Any) -> tuple[Any, Any]:
    """The rows bend north of 40 N, as those of a tripolar grid do."""
    north, east = np.meshgrid(-80 + 10 * rows, 10.0 * columns, indexing="ij")
    return north + np.maximum(north - 40, 0) / 8 * np.sin(np.radians(east)), east


def add(file: Any, name: str, dimensions: tuple[str, ...], values: Any, **attributes: str) -> None:
    for dimension, length in zip(dimensions, np.shape(values), strict=True):
        if dimension not in file.dimensions:
            file.createDimension(dimension, length)
    file.createVariable(name, "f8", dimensions, fill_value=1e20 if len(dimensions) > 2 else None)[:] = values
    file[name].setncatts(attributes)


latitude, longitude = positions(np.arange(ROWS) + 0.5, np.arange(COLUMNS) + 0.5)
corner_latitude, corner_longitude = positions(np.arange(ROWS + 1.0), np.arange(COLUMNS + 1.0))
land = np.sin(np.radians(2 * longitude)) * np.cos(np.radians(2 * latitude)) > 0.6
Path("history").mkdir(exist_ok=True)

with netCDF4.Dataset("history/ocean_static.nc", "w") as static:
    add(static, "geolat", ("yh", "xh"), latitude, units="degrees_north")
    add(static, "geolon", ("yh", "xh"), longitude, units="degrees_east")
    add(static, "geolat_c", ("yq", "xq"), corner_latitude, units="degrees_north")
    add(static, "geolon_c", ("yq", "xq"), corner_longitude, units="degrees_east")
    bands = np.diff(np.sin(np.radians(corner_latitude)), axis=0)
    area = EARTH_RADIUS**2 * np.radians(10) * (bands[:, 1:] + bands[:, :-1]) / 2
    add(static, "areacello", ("yh", "xh"), area, units="m2", standard_name="cell_area")

with netCDF4.Dataset("history/ocean_month.1850.nc", "w") as history:
    history.title = "Synthetic output. No model made it."
    edges = np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
    times = {"units": "days since 1850-01-01", "calendar": "noleap", "bounds": "time_bnds"}
    add(history, "time", ("time",), (edges[1:] + edges[:-1]) / 2, **times)
    add(history, "time_bnds", ("time", "nv"), np.stack([edges[:-1], edges[1:]], axis=1))
    add(history, "yh", ("yh",), latitude[:, 0], units="degrees_north", long_name="h point nominal latitude")
    add(history, "xh", ("xh",), longitude[0], units="degrees_east", long_name="h point nominal longitude")
    warmth = np.cos(np.radians(latitude)) + 0.01 * np.arange(12)[:, None, None]
    for name, field, units in [("SST", 28 * warmth - 1, "degC"), ("SSS", 33 + 2 * warmth, "psu")]:
        masked = np.ma.array(field, mask=np.broadcast_to(land, field.shape))
        add(history, name, ("time", "yh", "xh"), masked, units=units, cell_methods="area: mean time: mean")
