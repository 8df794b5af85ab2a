"""Every entry on the manual's page, as it stands there, beside NumPy and CDO."""

import json
import re
from pathlib import Path

import numpy as np
from grids import described, mean
from harness import Run, cdo, grid, instants, maps, months, noise, pairs, read, save
from levels import HYBRID, PLEV19, interpolated

PAGE = Path(__file__).parents[3] / "docs" / "computing.md"


def add(run: Run) -> None:
    u, v, t2m = noise(744, 7, 9, low=-9, high=9), noise(744, 7, 9, low=-9, high=9), noise(744, 7, 9)
    globe = grid(np.linspace(-90, 90, 7))
    save("hourly.nc", **instants(np.arange(744) / 24), **globe, u=maps(u, "m/s"), v=maps(v, "m/s"), t2m=maps(t2m, "K"))
    daily = save(
        "daily.nc", **instants(np.arange(31.0)), **globe, w=maps(np.hypot(u, v).reshape(31, 24, 7, 9).mean(1), "m/s")
    )
    wind = read(cdo(f"remapcon,{described('degree', 180, 360, -89.5, 0.5, 1, 1)}", daily, "wind.nc"), "w")

    tos, area = noise(2, 7, 9, low=0, high=20, holes=0.2), noise(7, 9)
    east, north = np.meshgrid(np.arange(9.0) * 5 + 100, np.arange(7.0) * 5 - 10)
    positions = {
        "geolat": ("y x", north + east / 50, {"units": "degrees_north"}),
        "geolon": ("y x", east, {"units": "degrees_east"}),
    }
    save("ocean_static.nc", **positions, areacello=("y x", area, {"units": "m2"}))
    save("ocean_month.nc", **months(2), tos=("time y x", tos, {"units": "degC"}))
    cdo(
        "setgridtype,curvilinear",
        save("plain.nc", **months(2), **globe, tos=maps(np.nan_to_num(tos), "degC")),
        "ocean.nc",
    )
    cdo("gencon,r72x36", "ocean.nc", "weights.nc")

    edges, cloud, ps = np.linspace(1, 0.2, 5), noise(2, 4, 7, 9, low=0, high=100), noise(2, 7, 9, low=9e4, high=1e5)
    levels = pairs(edges).mean(1)
    column = {
        "lev": ("lev", levels, {"standard_name": HYBRID, "formula_terms": "ap: ap b: b ps: ps", "units": "1"}),
        "ap": ("lev", levels * 0, {"units": "Pa", "bounds": "ap_bnds"}),
        "b": ("lev", levels, {"bounds": "b_bnds"}),
        "ap_bnds": ("lev nv", pairs(edges) * 0, {}),
        "b_bnds": ("lev nv", pairs(edges), {}),
    }
    save("cl.nc", **months(2), **globe, **column, cl=maps(cloud, "%"))
    save("ps.nc", **months(2), **globe, ps=maps(ps, "Pa"))

    water, dz, share = noise(2, 4, 7, 9, low=0, high=0.4), np.array([0.1, 0.2, 0.4, 0.8]), noise(7, 9, low=0, high=1)
    trees, grass = noise(2, 7, 9, low=0, high=50), noise(2, 7, 9, low=0, high=0.5)
    soil = {"water": maps(water, "m3 m-3"), "dz": ("lev", dz, {"units": "m"}), "landfrac": maps(share, "1")}
    save("land.nc", **months(2), **globe, **soil, trees=maps(trees, "%"), grass=maps(grass, "1"))

    rain, t = noise(2, 2, 7, 9, low=0, high=1e-7), noise(2, 4, 7, 9)
    cam = {"PRECC": maps(rain[0], "m/s"), "PRECL": maps(rain[1], "m/s"), "T": maps(t, "K"), "PS": maps(ps, "Pa")}
    hybrid = (
        "lev",
        levels * 1000,
        {"units": "hPa", "standard_name": HYBRID, "formula_terms": "a: hyam b: hybm p0: P0 ps: PS"},
    )
    save(
        "cam.nc", **months(2), **globe, **cam, lev=hybrid, hyam=("lev", levels / 4, {}), hybm=("lev", levels * 0.75, {})
    )
    pressure = levels[:, None, None] * (1e5 / 4 + 0.75 * ps[:, None])

    expected = [
        wind,
        tos,
        cloud,
        np.where(share < 0.5, np.nan, (water * dz[:, None, None]).sum(1) * 1000),
        np.stack([trees, grass * 100], 1),
        rain.sum(0) * 1000,
        interpolated(t, np.log(pressure), np.log(PLEV19)),
        t2m.reshape(31, 24, 7, 9).max(1).mean(0)[None],
        read(cdo("remapcon,r72x36", "ocean.nc", "regridded.nc"), "tos"),
        mean(tos, area, (1, 2)),
    ]
    for text, values in zip(re.findall(r"```json.*?\n(.*?)```", PAGE.read_text(), re.DOTALL), expected, strict=True):
        entry = json.loads(text)
        run.gives(f"{entry.pop('table')}.{entry.pop('variable')}", values, 1e-6, **entry)
