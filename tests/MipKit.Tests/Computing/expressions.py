"""Expressions, masks and operands, beside NumPy."""

import numpy as np
from harness import LATITUDES, LONGITUDES, MONTH_EDGES, Run, grid, maps, months, noise, periods, save


def add(run: Run) -> None:
    u, v = noise(3, 7, 9, low=-9, high=9, holes=0.1), noise(3, 7, 9, low=-900, high=900)
    high, low = noise(3, 7, 9, low=15, high=30), noise(3, 7, 9, low=0, high=15)
    rain, land = noise(3, 7, 9, low=0, high=1e-7), noise(7, 9, low=0, high=1, holes=0.1)
    soil, thickness = noise(3, 4, 7, 9, low=0, high=400, holes=0.3), np.array([10.0, 20, 40, 80])
    fields = {"u": maps(u, "m s-1"), "v": maps(v, "cm/s"), "high": maps(high, "degC"), "low": maps(low, "degC")}
    fields |= {"rain": maps(rain, "m/s"), "soil": maps(soil, "kg m-3"), "dz": ("lev", thickness, {"units": "cm"})}
    raw = save("raw.nc", **months(3), **grid(), **fields, lev=("lev", [0.05, 0.2, 0.5, 1.1], {"units": "m"}))
    static = {"land": {"inputs": save("static.nc", **grid(), land=maps(land, "1"))}}
    speed = np.hypot(u, v / 100)

    run.gives("Amon.sfcWind", speed, inputs=raw, expression="sqrt(u^2 + v**2)", also={"history": "sqrt(u^2"})
    run.gives("Amon.uas", u + v / 100, inputs=raw, expression="u + v")
    run.gives("Amon.tas", (high + low) / 2 + 273.15, inputs=raw, expression="(high + low) / 2")
    run.gives("Amon.pr", rain * 2000, inputs=raw, expression="(rain + rain) * 1000", units="kg m-2 s-1")
    run.gives("Amon.pr", rain * 1000, inputs=raw, expression="rain * rho", constants={"rho": "1 g cm-3"})
    run.gives(
        "Amon.uas",
        np.where(np.isnan(u), 0, np.maximum(u, -2)),
        inputs=raw,
        expression="where(ismissing(u), 0, max(u, -2))",
    )
    run.gives("Amon.uas", u * np.cos(np.radians(LATITUDES))[:, None], inputs=raw, expression="u * cos(lat)")
    with np.errstate(invalid="ignore"):
        run.gives("Amon.uas", -(np.sqrt(u) ** 2) + 2**3**0, inputs=raw, expression="-sqrt(u)^2 + 2^3^0", units="m/s")
    run.gives("Amon.uas", np.where(u > 0, u, np.nan), inputs=raw, expression="u / (u > 0)")

    total = np.where(np.isnan(soil).all(1), np.nan, np.nansum(soil * thickness[:, None, None] / 100, 1))
    run.gives("Lmon.mrso", total, inputs=raw, expression="sum(soil * dz, lev)")
    run.gives("Lmon.mrso", np.fmax.reduce(soil, 1), inputs=raw, expression="max(soil, lev)", units="kg m-2")
    run.gives(
        "Lmon.mrso",
        soil[:, 2] - soil[:, 0],
        inputs=raw,
        expression="at(soil, lev, 0.5) - index(soil, lev, 0)",
        units="kg m-2",
    )
    types = {"type": {"labels": ["trees", "grass"]}}
    run.gives(
        "Lmon.landCoverFrac",
        np.stack([high, low], 1),
        inputs=raw,
        expression="stack(type, high, low)",
        units="%",
        axes=types,
    )

    masked = np.where((land < 0.5) | np.isnan(land) | (v > 0), np.nan, u)
    run.gives("Amon.uas", masked, inputs=raw, from_="u", mask="land < 0.5 or v > 0", with_=static)
    flipped = save(
        "flipped.nc", **grid(LATITUDES[::-1], np.roll(LONGITUDES, 4) - 360), land=maps(np.roll(land[::-1], 4, 1), "1")
    )
    run.gives(
        "Amon.uas", masked, inputs=raw, from_="u", mask="land < 0.5 or v > 0", with_={"land": {"inputs": flipped}}
    )

    # One operand is in three files, which are in different units, and each has a factor without time.
    for month, (factor, units) in enumerate([(1, "m/s"), (100, "cm/s"), (1, "m s-1")]):
        own = {"u": maps(u[month : month + 1] * factor, units), "gain": maps(np.full((7, 9), month + 1.0), "1")}
        save(f"part{month}.nc", **periods(MONTH_EDGES[month : month + 2]), **grid(), **own)
    run.gives(
        "Amon.sfcWind", speed, 1e-6, inputs="part?.nc", expression="sqrt(u*u + v*v)", with_={"v": {"inputs": raw}}
    )
    run.gives("Amon.uas", u * np.arange(1, 4)[:, None, None], 1e-6, inputs="part?.nc", expression="u * gain")
    run.gives("Amon.uas", u + u[0], inputs=raw, expression="u + w", with_={"w": {"from": "u", "select": {"time": 0}}})
    run.gives("Amon.uas", u * 3, inputs=raw, expression="u + w", with_={"w": {"expression": "2 * u"}})

    shifted = save("shifted.nc", **months(3), **grid(longitudes=LONGITUDES + 20), w=maps(u, "m/s"))
    filled = save("filled.nc", **months(3), **grid(), w=maps(np.nan_to_num(u, nan=-9999), "m/s"))
    run.refuses("Amon.uas", "'u >>>+ high', 'K' cannot", inputs=raw, expression="u + high")
    run.refuses("Amon.tas", "a plain number is added", inputs=raw, expression="high + 273.15")
    run.refuses("Amon.tas", "is not a temperature", inputs=raw, expression="high + low")
    run.refuses("Amon.tas", "counts from 0 degC", inputs=raw, expression="high * u / u")
    run.refuses("Amon.uas", "'u + >>>uu', 'uu' is no operand", inputs=raw, expression="u + uu")
    run.refuses("Amon.uas", "no function 'system'", inputs=raw, expression="system(u)")
    run.refuses("Amon.uas", "'time' is no axis", inputs=raw, expression="mean(u, time)")
    run.refuses("Amon.uas", "in place of 20", inputs=raw, expression="u + w", with_={"w": {"inputs": shifted}})
    run.refuses(
        "Amon.uas",
        "no step for 2000-02-01",
        inputs=raw,
        expression="u + w",
        with_={"w": {"inputs": "part0.nc", "from": "u"}},
    )
    run.refuses("Amon.uas", "holds -9999", inputs=raw, expression="u + w / 1000", with_={"w": {"inputs": filled}})
    run.refuses("Amon.uas", "Nothing uses 'land'", inputs=raw, from_="u", with_=static)
    run.refuses("Amon.uas", '"from" describes one variable', inputs=raw, from_="u", expression="v")

    # Each of these files is one month, whose time is a scalar.
    for month in range(3):
        time = ("", 15.0 + 30 * month, {"units": "days since 2000-01-01"})
        save(f"scalar{month}.nc", time=time, **grid(), u=maps(u[month], "m/s"), v=maps(v[month], "cm/s"))
    run.gives("Amon.sfcWind", speed, inputs="scalar?.nc", expression="sqrt(u^2 + v^2)")
    run.gives("fx.sftlf", 100 - 100 * land, 1e-6, inputs="static.nc", expression="1 - land")
    run.gives("Amon.uas", u * 900, inputs=raw, expression="+".join(["u"] * 900))
