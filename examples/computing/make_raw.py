"""Makes the synthetic input of recipe.json in the current folder: January 2000, on a grid of 30 degrees."""

from typing import Any

import netCDF4
import numpy as np

LATITUDE, LONGITUDE = np.arange(-75.0, 90, 30), np.arange(15.0, 360, 30)
EAST, NORTH = np.meshgrid(LONGITUDE, LATITUDE)
WARMTH = np.cos(np.radians(NORTH)) + 0.01 * np.sin(np.radians(EAST))
MAP = {"lat": ("lat", LATITUDE, "degrees_north"), "lon": ("lon", LONGITUDE, "degrees_east")}
MONTH = {"time": ("time", [15.5], "days since 2000-01-01")}
SURFACE, COLUMN = "time lat lon", "time lev lat lon"


def write(path: str, variables: dict[str, Any], **attributes: dict[str, str]) -> None:
    """Each variable is its dimensions, its values and its units."""
    with netCDF4.Dataset(path, "w") as file:
        file.title = "Synthetic data. No model made it."
        for name, (dimensions, values, units) in variables.items():
            for dimension, length in zip(dimensions.split(), np.shape(values), strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, length)
            file.createVariable(name, "f8", tuple(dimensions.split()))[...] = values
            file[name].setncatts({"units": units} | attributes.get(name, {}))


hours = np.arange(31 * 24)
wave = np.sin(2 * np.pi * hours / 24)[:, None, None] + 0.001 * hours[:, None, None]
weather = {
    "time": ("time", hours, "hours since 2000-01-01"),
    "u": (SURFACE, 3 * (2 + wave) * WARMTH, "m s-1"),
    "v": (SURFACE, 4 * (2 + wave) * WARMTH, "m s-1"),
    "t2m": (SURFACE, 260 + 35 * WARMTH + 5 * wave, "K"),
}
write("hourly.nc", MAP | weather)

write("ocean_month.nc", MONTH | {"tos": ("time y x", [28 * WARMTH], "degC")})
write("ocean_static.nc", {"geolat": ("y x", NORTH, "degrees_north"), "geolon": ("y x", EAST, "degrees_east")})

cells = {
    "tos": ("time y x", [28 * WARMTH], "degC"),
    "lat": ("y x", NORTH, "degrees_north"),
    "lon": ("y x", EAST, "degrees_east"),
    "lat_corners": ("y x corner", np.add.outer(NORTH, [-15, -15, 15, 15]), "degrees_north"),
    "lon_corners": ("y x corner", np.add.outer(EAST, [-15, 15, 15, -15]), "degrees_east"),
}
links = {"tos": {"coordinates": "lat lon"}, "lat": {"bounds": "lat_corners"}, "lon": {"bounds": "lon_corners"}}
write("ocean.nc", MONTH | cells, **links)

land = {
    "lev": ("lev", [0.05, 0.3], "m"),
    "dz": ("lev", [0.1, 0.4], "m"),
    "water": (COLUMN, [[0.2 * WARMTH, 0.3 * WARMTH]], "m3 m-3"),
    "landfrac": ("lat lon", EAST < 180, "1"),
    "trees": (SURFACE, [60 * WARMTH], "%"),
    "grass": (SURFACE, [30 * WARMTH], "%"),
}
write("land.nc", MONTH | MAP | land, lev={"standard_name": "depth", "positive": "down"})

a_edges, b_edges = np.array([0, 0.1, 0.2, 0]), np.array([0, 0.1, 0.5, 1])
a_bounds, b_bounds = (np.stack([edges[:-1], edges[1:]], axis=1) for edges in (a_edges, b_edges))
sigma = (a_bounds + b_bounds).mean(axis=1)
levels = {
    "lev": ("lev", sigma, "1"),
    "lev_bnds": ("lev two", a_bounds + b_bounds, "1"),
    "a": ("lev", a_bounds.mean(axis=1), "1"),
    "b": ("lev", b_bounds.mean(axis=1), "1"),
    "a_bnds": ("lev two", a_bounds, "1"),
    "b_bnds": ("lev two", b_bounds, "1"),
}
hybrid = {
    "lev": {
        "standard_name": "atmosphere_hybrid_sigma_pressure_coordinate",
        "formula_terms": "a: a b: b p0: P0 ps: ps",
        "positive": "down",
        "bounds": "lev_bnds",
    },
    "lev_bnds": {"formula_terms": "a: a_bnds b: b_bnds p0: P0 ps: ps"},
}
pressure = {"ps": (SURFACE, [100_000 + 1000 * WARMTH], "Pa")}
atmosphere = {
    "T": (COLUMN, [(260 + 35 * WARMTH) * sigma[:, None, None] ** 0.1], "K"),
    "PRECC": (SURFACE, [2e-8 * WARMTH], "m s-1"),
    "PRECL": (SURFACE, [1e-8 * WARMTH], "m s-1"),
}
cloud = {"cl": (COLUMN, [80 * WARMTH * sigma[:, None, None]], "%"), "P0": ("", 100_000, "Pa")}
write("cam.nc", MONTH | MAP | levels | pressure | atmosphere, **hybrid)
write("cl.nc", MONTH | MAP | levels | cloud, **hybrid)
write("ps.nc", MONTH | MAP | pressure)
