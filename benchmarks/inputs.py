"""Seeded raw inputs. The maps are a smooth field in degC plus a random walk along its rows."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

import netCDF4
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Format = Literal["NETCDF3_64BIT_OFFSET", "NETCDF4_CLASSIC"]
CLASSIC: Format = "NETCDF3_64BIT_OFFSET"
HDF5: Format = "NETCDF4_CLASSIC"
DEFLATED: dict[str, Any] = {"zlib": True, "complevel": 1, "shuffle": True}
FILL = 1e20
DISTINCT_MAPS = 127


def temperature(step: int, rows: int, columns: int) -> Floats:
    """Long inputs use their maps again, far beyond the reach of deflate, since making them takes most of a run."""
    return _temperature(step % DISTINCT_MAPS, rows, columns)


@lru_cache(DISTINCT_MAPS)
def _temperature(step: int, rows: int, columns: int) -> Floats:
    north = np.radians(np.linspace(90, -90, rows))[:, None]
    east = np.radians(np.linspace(-180, 180, columns, endpoint=False))
    walk = np.random.default_rng(step).normal(0, 0.05, (rows, columns)).cumsum(axis=1)
    return np.asarray(45 * np.cos(north) - 18 + 4 * np.sin(3 * east + step / 9) * np.cos(north) + walk)


def add_axis(file: Any, name: str, units: str, edges: Floats, unlimited: bool = False) -> None:
    if "bnds" not in file.dimensions:
        file.createDimension("bnds", 2)
    file.createDimension(name, None if unlimited else len(edges) - 1)
    axis = file.createVariable(name, "f8", (name,))
    axis.setncatts({"units": units, "bounds": f"{name}_bnds"})
    axis[:] = (edges[1:] + edges[:-1]) / 2
    file.createVariable(f"{name}_bnds", "f8", (name, "bnds"))[:] = np.stack([edges[:-1], edges[1:]], axis=1)


def create_map_file(path: Path, form: Format, days: range, rows: int, columns: int, unlimited: bool = True) -> Any:
    """Latitude runs southward and longitude from 180 west, so both must be reordered."""
    file = netCDF4.Dataset(path, "w", format=form)
    file.set_fill_off()
    add_axis(file, "time", "days since 2000-01-01", np.arange(days.start, days.stop + 1.0), unlimited)
    add_axis(file, "lat", "degrees_north", np.linspace(90, -90, rows + 1))
    add_axis(file, "lon", "degrees_east", np.linspace(-180, 180, columns + 1))
    return file


def maps(path: Path, days: range, shape: tuple[int, int], form: Format = CLASSIC, packed: bool = False) -> None:
    with create_map_file(path, form, days, *shape) as file:
        storage = {**DEFLATED, "chunksizes": (1, *shape)} if form == HDF5 else {}
        field = file.createVariable("field", "i2" if packed else "f4", ("time", "lat", "lon"), **storage)
        field.setncatts({"units": "degC", **({"scale_factor": 0.002, "add_offset": 5.0} if packed else {})})
        for index, day in enumerate(days):
            field[index] = temperature(day, *shape)


def series(path: Path, days: range, shape: tuple[int, int], chunks: Sequence[int] | None) -> None:
    """Stored for reading time series: chunked along time, or else as (lon, lat, time)."""
    values = np.empty((len(days), *shape), "f4")
    for day in days:
        values[day] = temperature(day, *shape)
    with create_map_file(path, HDF5, days, *shape, unlimited=False) as file:
        if chunks:
            field = file.createVariable("field", "f4", ("time", "lat", "lon"), chunksizes=chunks, **DEFLATED)
            for row in range(0, shape[0], chunks[1]):
                field[:, row : row + chunks[1]] = values[:, row : row + chunks[1]]
        else:
            field = file.createVariable("field", "f4", ("lon", "lat", "time"), contiguous=True)
            for column in range(0, shape[1], 48):
                field[column : column + 48] = values[:, :, column : column + 48].T
        field.units = "degC"


def ocean(path: Path, months: int) -> None:
    """A curvilinear grid of 404 by 802 cells and 40 levels, in which land grows with depth."""
    rows, columns, levels = 404, 802, 40
    y, x = np.meshgrid(np.linspace(-78, 84, rows + 1), np.linspace(0, 360, columns + 1), indexing="ij")
    nodes = {"lat": y + 4 * np.sin(np.radians(x)) * (y + 78) / 162, "lon": x + np.sin(np.radians(x)) * y / 20}
    relief = np.sin(np.radians(3 * x)) * np.cos(np.radians(4 * y)) + 0.4 * np.sin(np.radians(11 * x + 7 * y))
    with netCDF4.Dataset(path, "w", format=CLASSIC) as file:
        file.set_fill_off()
        add_axis(file, "time", "days since 2000-01-01", 30.0 * np.arange(months + 1), unlimited=True)
        add_axis(file, "depth", "m", 3.5 * np.arange(levels + 1.0) ** 2)
        file["time"].calendar = "360_day"
        file["depth"].setncatts({"standard_name": "depth", "positive": "down"})
        for name, length in [("y", rows), ("x", columns), ("corner", 4)]:
            file.createDimension(name, length)
        for (name, node), units in zip(nodes.items(), ["degrees_north", "degrees_east"], strict=True):
            corners = np.stack([node[:-1, :-1], node[:-1, 1:], node[1:, 1:], node[1:, :-1]], axis=-1)
            file.createVariable(name, "f8", ("y", "x"))[:] = corners.mean(axis=-1)
            file.createVariable(f"{name}_bnds", "f8", ("y", "x", "corner"))[:] = corners
            file[name].setncatts({"units": units, "bounds": f"{name}_bnds"})
        field = file.createVariable("field", "f4", ("time", "depth", "y", "x"), fill_value=FILL)
        field.setncatts({"units": "degC", "coordinates": "lat lon"})
        for month in range(months):
            for level in range(levels):
                water = 3 + np.abs(temperature(month * levels + level, rows, columns)) * 0.93**level
                field[month, level] = np.where(relief[1:, 1:] > 0.35 - level / 60, FILL, water)


def on_plain_grid(path: Path, values: Any) -> None:
    """Any field's numbers, as a daily series of maps in the order that CMIP6 asks for."""
    with netCDF4.Dataset(path, "w", format=CLASSIC) as file:
        add_axis(file, "time", "days since 2000-01-01", np.arange(len(values) + 1.0), unlimited=True)
        add_axis(file, "lat", "degrees_north", np.linspace(-90, 90, values.shape[1] + 1))
        add_axis(file, "lon", "degrees_east", np.linspace(0, 360, values.shape[2] + 1))
        field = file.createVariable("field", "f4", ("time", "lat", "lon"), fill_value=FILL)
        field.units = "Pa s-1"
        field[:] = values


def station_table(path: Path, rows: int) -> Floats:
    """One site's temperature every ten minutes, which is also returned."""
    times = np.datetime_as_string(np.datetime64("1950-01-01T00:00") + 10 * np.arange(rows))
    celsius = np.random.default_rng(1).integers(0, 200, rows) / 10
    with path.open("w", encoding="utf-8") as table:
        table.write("Station,Lat,Lon,Time,Temp (°C)\n")
        for time, value in zip(times, celsius, strict=True):
            table.write(f"S0,0.5,0.25,{time.replace('T', ' ')},{value}\n")
    return celsius


def hourly_rain(path: Path, steps: int) -> Floats:
    """Six cells, and a time axis without bounds. The values are also returned."""
    rain = np.random.default_rng(1).uniform(0, 1e-4, (steps, 2, 3)).astype("f4")
    with netCDF4.Dataset(path, "w", format=CLASSIC) as file:
        file.createDimension("time", steps)
        file.createVariable("time", "f8", ("time",))[:] = np.arange(steps) + 0.5
        file["time"].units = "hours since 2000-01-01"
        add_axis(file, "lat", "degrees_north", np.linspace(-90, 90, 3))
        add_axis(file, "lon", "degrees_east", np.linspace(0, 360, 4))
        file.createVariable("pr", "f4", ("time", "lat", "lon"))[:] = rain
        file["pr"].units = "kg m-2 s-1"
    return rain
