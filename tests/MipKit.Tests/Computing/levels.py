"""Interpolation to the table's levels, beside NumPy, and formula terms that are in other files."""

import numpy as np
from harness import Array, Run, grid, instants, maps, months, noise, pairs, periods, save

PLEV19 = 100.0 * np.array([1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10, 5, 1])
HYBRID = "atmosphere_hybrid_sigma_pressure_coordinate"


def interpolated(values: Array, positions: Array, targets: Array) -> Array:
    """The levels are along the second axis."""
    positions = np.broadcast_to(positions, values.shape)
    result = np.empty((values.shape[0], len(targets), *values.shape[2:]))
    for step, row, column in np.ndindex(*values[:, 0].shape):
        order = np.argsort(positions[step, :, row, column])
        known = positions[step, order, row, column], values[step, order, row, column]
        result[step, :, row, column] = np.interp(targets, *known, left=np.nan, right=np.nan)
    return result


def add(run: Run) -> None:
    sigma = np.linspace(0.01, 1, 12)
    b_edges, ap_edges = sigma**2, (sigma - sigma**2) * 1e5
    ap, b = pairs(ap_edges).mean(1), pairs(b_edges).mean(1)
    t, ps = noise(2, 11, 7, 9, holes=0.01), noise(2, 7, 9, low=6e4, high=1.05e5)
    pressure = ap[:, None, None] + b[:, None, None] * ps[:, None]
    terms = {"standard_name": HYBRID, "formula_terms": "ap: ap b: b ps: ps", "units": "1", "bounds": "lev_bnds"}
    column = {
        "lev": ("lev", pairs(sigma).mean(1), terms),
        "lev_bnds": ("lev nv", pairs(sigma), {"formula_terms": "ap: ap_bnds b: b_bnds ps: ps"}),
    }
    coefficients = {
        "ap": ("lev", ap, {"units": "Pa"}),
        "b": ("lev", b, {}),
        "ap_bnds": ("lev nv", pairs(ap_edges), {"units": "Pa"}),
        "b_bnds": ("lev nv", pairs(b_edges), {}),
    }
    whole = {**months(2), **grid(), **column, "t": maps(t, "K")}
    raw = save("raw.nc", **whole, **coefficients, ps=maps(ps, "Pa"), p=maps(pressure / 100, "hPa"))
    own = {"inputs": raw, "from_": "t"}
    logarithmic = interpolated(t, np.log(pressure), np.log(PLEV19))
    run.gives("Amon.ta", logarithmic, interpolate="log_pressure", also={"plev": PLEV19}, **own)
    run.gives("Amon.ta", interpolated(t, pressure, PLEV19), interpolate="linear", **own)
    run.gives("Amon.ta", logarithmic, 1e-5, interpolate="log_pressure", axes={"plev": "p"}, **own)
    run.refuses("Amon.ta", '"interpolate": "log_pressure"', **own)
    run.refuses("Amon.tas", "are in m, and not pressures", interpolate="log_pressure", **own)

    bare = {"inputs": save("bare.nc", True, **whole), "from_": "t", "grid_file": save("levels.nc", **coefficients)}
    logs = save("lnsp.nc", **months(2), **grid(), lnsp=maps(np.log(ps), "1"))
    with_logs = {"ps": {"inputs": logs, "expression": "exp(lnsp)", "units": "Pa"}}
    run.gives("Amon.ta", logarithmic, 1e-4, interpolate="log_pressure", with_=with_logs, **bare)
    run.gives("CFmon.ta", t[:, ::-1], also={"ps": ps, "b": b[::-1]}, with_={"ps": {"inputs": raw}}, **bare)
    run.refuses("CFmon.ta", '"with": {"ps"', **bare)

    # Levels come before time; and on model levels, the surface pressure is averaged with the field.
    halves = save("halves.nc", **whole | periods(np.array([0, 0.5, 1])), **coefficients, ps=maps(ps, "Pa"))
    run.gives("Eday.ta", logarithmic.mean(0)[None], inputs=halves, from_="t", interpolate="log_pressure", resample=True)
    run.gives("CFday.ta", t.mean(0)[None, ::-1], also={"ps": ps.mean(0)[None]}, inputs=halves, from_="t", resample=True)
    run.gives(
        "Eday.ta850", logarithmic.mean(0)[None, 2], inputs=halves, from_="t", interpolate="log_pressure", resample=True
    )

    heights, wind = np.array([0.01, 0.06, 0.14, 0.3]), noise(2, 4, 7, 9, low=-9, high=9)
    tower = ("lev", heights, {"units": "km", "positive": "up", "standard_name": "height"})
    raw = save("heights.nc", **instants(np.array([0, 0.25])), **grid(), lev=tower, u=maps(wind, "m/s"))
    run.gives("6hrPlev.wsgmax100m", (wind[:, 1] + wind[:, 2]) / 2, inputs=raw, from_="u", interpolate="linear")
    run.refuses("6hrPlevPt.ta", "is not known", inputs=raw, from_="u", units="K", interpolate="linear")

    def on_levels(name: str, standard_name: str, terms: str, **variables: object) -> dict[str, object]:
        lev = ("lev", np.arange(11.0), {"standard_name": standard_name, "formula_terms": terms})
        path = save(name, **months(2), **grid(), lev=lev, t=maps(t, "K"), **variables)
        return {"inputs": path, "from_": "t", "interpolate": "linear"}

    def at(key: str, axis: str, units: str, positions: Array, targets: list[float], **keys: object) -> None:
        """Each of these tables' entries is a temperature at one level, or stands for one."""
        run.gives(
            key, interpolated(t, positions, np.array(targets))[:, 0], 1e-6, also={axis: targets[0]}, units=units, **keys
        )

    share = np.linspace(0.05, 0.95, 11)
    down = share[:, None, None]
    own = on_levels(
        "sigma.nc",
        "atmosphere_sigma_coordinate",
        "sigma: s ps: ps ptop: top",
        s=("lev", share, {}),
        ps=maps(ps, "Pa"),
        top=("", 50.0, {"units": "hPa"}),
    )
    run.gives("Amon.ta", interpolated(t, 5000 + down * (ps[:, None] - 5000), PLEV19), **own)

    ground = noise(7, 9, low=0, high=20)
    terms_of_height = {"a": ("lev", share * 30, {"units": "m"}), "b": ("lev", 1 - share, {}), "orog": maps(ground, "m")}
    own = on_levels("height.nc", "atmosphere_hybrid_height_coordinate", "a: a b: b orog: orog", **terms_of_height)
    at("Amon.uas", "height", "m s-1", down * 30 + (1 - down) * ground - ground, [10], **own)

    floor, eta = noise(7, 9, low=50, high=400), noise(2, 7, 9, low=-1, high=1)
    sea = {
        "s": ("lev", -share, {}),
        "C": ("lev", -(share**2), {}),
        "h": maps(floor, "m"),
        "eta": maps(eta, "m"),
        "hc": ("", 20.0, {"units": "m"}),
    }
    first, second = -20 * down - (floor - 20) * down**2, (-20 * down - floor * down**2) / (20 + floor)
    surface = eta[:, None]
    for form, height in [("g1", first + surface * (1 + first / floor)), ("g2", surface + (surface + floor) * second)]:
        own = on_levels(f"{form}.nc", f"ocean_s_coordinate_{form}", "s: s C: C eta: eta depth: h depth_c: hc", **sea)
        at("Omon.epc100", "depth", "mol m-2 s-1", surface - height, [100], flip_sign=False, **own)
