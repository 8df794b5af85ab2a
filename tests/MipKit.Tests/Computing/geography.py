"""CMIP5's means over a whole period, and its geographical subsets and means, beside NumPy."""

import numpy as np
from grids import areas, mean
from harness import MONTH_EDGES, Run, grid, maps, months, noise, pairs, save


def add(run: Run) -> None:
    run.top = {
        "standard": "CMIP5",
        "institute_id": "Example",
        "institution": "Example Centre",
        "model_id": "Toy-1",
        "source": "Toy-1 2010",
        "contact": "data@example.org",
        "experiment_id": "amip",
        "parent_experiment_id": "N/A",
        "forcing": "GHG",
        "initialization_method": 1,
        "physics_version": 1,
    }
    values, north, east = noise(3, 18, 12), np.arange(-85.0, 90, 10), np.arange(15.0, 360, 30)
    raw = save("raw.nc", **months(3), **grid(north, east), tas=maps(values, "K"))
    run.gives(
        "Amon.tas",
        np.average(values, 0, np.diff(MONTH_EDGES[:4]))[None],
        also={"time_bnds": [[0, 90]]},
        inputs=raw,
        resample="whole_period",
    )

    def within(geography: str) -> dict[str, object]:
        return {"inputs": raw, "spatial_mean": True, "attributes": {"geography": geography}}

    cut = areas(pairs(np.clip(np.arange(-90.0, 91, 10), -25, 20)), pairs(np.arange(0.0, 361, 30)))
    run.gives("Amon.tas", values[:, 7:11][..., [0, 10, 11]], **within("g-lat20S20Nlon60W30E"))
    run.gives("Amon.tas", values[:, 7:11].mean(2), **within("g-lat20S20N-zonalavg"))
    run.gives("Amon.tas", mean(values, cut, (1, 2)), **within("g-lat25S20N-areaavg"))
    run.refuses("Amon.tas", "is to be of 'lnd' alone", **within("g-lnd-areaavg"))
