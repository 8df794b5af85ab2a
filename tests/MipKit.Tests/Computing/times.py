"""Statistics in time, beside NumPy and CDO."""

import numpy as np
from harness import MONTH_EDGES, Array, Run, cdo, grid, instants, maps, months, noise, pairs, periods, read, save


def by_month(daily: Array, count: int) -> Array:
    return np.array([daily[int(start) : int(end)].mean(0) for start, end in pairs(MONTH_EDGES[: count + 1])])


def add(run: Run) -> None:
    hourly = noise(24 * 60, 7, 9, holes=1e-4)
    for index, part in enumerate(np.split(np.arange(24 * 60), [5, 700, 1000])):
        save(f"hours{index}.nc", index % 2 == 0, **instants(part / 24), **grid(), t=maps(hourly[part], "K"))
    hours = {"inputs": "hours?.nc", "from_": "t", "resample": True}
    days = hourly.reshape(60, 24, 7, 9)
    run.gives("day.tas", days.mean(1), also={"time_bnds": pairs(np.arange(61))}, **hours)
    run.gives("day.tasmin", days.min(1), **hours)
    run.gives("day.tas", np.nanmean(days, 1), least_coverage=0.9, **hours)
    run.gives("Amon.tasmax", by_month(days.max(1), 2), also={"history": "left out 2000-03-01"}, **hours)
    run.gives("3hr.tas", hourly[::3], also={"time": np.arange(480) / 8}, **hours)
    cycle = {
        "climatology_bnds": [
            [start + hour / 24, end - 1 + (hour + 1) / 24] for start, end in [(0, 31), (31, 59)] for hour in range(24)
        ]
    }
    run.gives("E1hrClimMon.rlut", by_month(days, 2).reshape(48, 7, 9), also=cycle, units="W m-2", **hours)
    run.refuses("day.tas", '"resample": true', inputs="hours?.nc", from_="t")
    gap = hours | {"inputs": "hours[013].nc"}
    run.refuses("day.tas", "has nothing from 2000-01-30 04:00", **gap)
    run.gives(
        "day.tas",
        np.where(np.isin(np.arange(60), range(29, 42))[:, None, None], np.nan, days.mean(1)),
        gaps="pad",
        **gap,
    )

    for calendar, length in [("standard", 91), ("360_day", 90), ("all_leap", 91), ("julian", 91)]:
        daily = save(
            f"{calendar}.nc", **periods(np.arange(length + 1.0), calendar), **grid(), tas=maps(noise(length, 7, 9), "K")
        )
        run.gives("Amon.tas", read(cdo("monmean", daily, "mean.nc"), "tas"), inputs=daily, resample=True)

    edges, uneven = np.array([0.0, 3, 4, 20, 31, 33, 34, 35, 59]), noise(8, 7, 9)
    weighted = [np.average(uneven[part], 0, np.diff(edges)[part]) for part in (slice(4), slice(4, 8))]
    raw = save(
        "uneven.nc",
        **periods(edges),
        **grid(),
        t=maps(uneven, "K"),
        p=maps(uneven, "mm"),
        x=maps(uneven, "K", cell_methods="time: maximum"),
    )
    run.gives("Amon.tas", np.array(weighted), inputs=raw, from_="t", resample=True)
    rates = np.array([uneven[:4].sum(0) / 31, uneven[4:].sum(0) / 28]) / 86400
    run.gives("Amon.pr", rates, inputs=raw, from_="p", resample=True, accumulation="per_step")
    run.refuses("Amon.tas", "is a maximum of", inputs=raw, from_="x", resample=True)
    run.refuses(
        "Amon.tasmax",
        "needs the maximum of each period of 1 day",
        inputs=save("pentads.nc", **periods(np.arange(0, 70.0, 5)), **grid(), tasmax=maps(noise(13, 7, 9), "K")),
        resample=True,
    )

    amounts = noise(48, 7, 9, low=0, high=1).round(1)
    totals = amounts.reshape(2, 24, 7, 9).cumsum(1).reshape(48, 7, 9)
    raw = save("totals.nc", **instants(np.arange(1, 49) / 24), **grid(), a=maps(totals, "mm"), b=maps(totals / 2, "mm"))
    running = {"inputs": raw, "accumulation": "since_midnight", "resample": True}
    run.gives("day.pr", totals[23::24] * 1.5 / 86400, 1e-6, expression="a + b", **running)
    run.gives("Eday.prhmax", amounts.reshape(2, 24, 7, 9).max(1) / 3600, 1e-5, from_="a", **running)

    monthly = noise(38, 7, 9, low=0, high=1e-4)
    raw = save("months.nc", **months(38), **grid(), x=maps(monthly, "m2 s-1"), tos=maps(monthly, "degC"))
    years, lengths = monthly[:36].reshape(3, 12, 7, 9), np.diff(MONTH_EDGES[:13])
    run.gives("Eyr.baresoilFrac", np.average(years, 1, lengths), inputs=raw, from_="x", units="%", resample=True)
    spans = {"climatology_bnds": np.c_[MONTH_EDGES[:12], MONTH_EDGES[25:37]]}
    run.gives("Oclim.difmxybo2d", years.mean(0), also=spans, inputs=raw, from_="x", units="m4 s-1", resample=True)
    run.gives(
        "Oclim.difmxybo2d",
        years[1:].mean(0),
        inputs=raw,
        from_="x",
        units="m4 s-1",
        resample=True,
        climatology=[2001, 2002],
    )
    run.refuses("day.tas", "That is not 1 day", inputs=raw, from_="tos", resample=True)

    share = noise(8, 7, 9, low=-0.3, high=1).clip(0)
    ice = {"h": maps(np.where(share > 0, uneven / 100, np.nan), "m"), "a": maps(share, "1")}
    raw, weights = save("ice.nc", **periods(edges), **grid(), **ice), share * np.diff(edges)[:, None, None]
    with np.errstate(invalid="ignore"):
        thickness = (uneven / 100 * weights).reshape(2, 4, 7, 9).sum(1) / weights.reshape(2, 4, 7, 9).sum(1)
    run.gives("SImon.sithick", thickness, 1e-6, inputs=raw, from_="h", resample=True, with_={"weight": {"from": "a"}})
    run.refuses("SImon.sithick", "must be weighted", inputs=raw, from_="h", resample=True)

    extremes = maps(hourly[:48], "K", GRIB_stepType="max")
    raw = save("era5.nc", **instants(np.arange(1, 49) / 24), **grid(), mx2t=extremes)
    run.gives("day.tasmax", days[:2].max(1), inputs=raw, from_="mx2t", resample=True, time_stamps="end")
    run.refuses("day.tasmax", "at the step's end", inputs=raw, from_="mx2t", resample=True)
    run.refuses("day.pr", "operand 'c' does too", expression="a + c", with_={"c": {"from": "b"}}, **running)
