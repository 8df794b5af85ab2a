"""Computations that are large enough to be cut into tiles give the same bits with any threads and memory."""

from pathlib import Path

import numpy as np
from grids import areas, mean
from harness import Run, grid, maps, noise, pairs, periods, read, save


def add(run: Run) -> None:
    values = noise(72, 181, 359, holes=0.01)
    axes = {**periods(np.arange(73) * 1.25, "360_day"), **grid(np.linspace(-90, 90, 181), np.arange(359) * 360 / 359)}
    raw, months = save("raw.nc", **axes, t=maps(values, "K")), np.nanmean(values.reshape(3, 24, 181, 359), 1)
    own = {"inputs": raw, "resample": True, "least_coverage": 0.5}
    weights = areas(pairs(np.clip(np.linspace(-90.5, 90.5, 182), -90, 90)), pairs(np.arange(360)))
    run.gives("Amon.tas", months, expression="sqrt(t * t)", **own)
    run.gives(
        "Omon.tosga",
        mean(months, weights, (1, 2)) - 273.15,
        from_="t",
        spatial_mean=True,
        attributes={"grid_label": "gm"},
        **own,
    )

    def is_the_same_alone(path: Path) -> None:
        run.rewrite("alone", "--jobs", "1", "--memory", "16M")
        twins = [(each, Path("alone") / each.relative_to("out")) for each in Path("out").rglob("*.nc")]
        assert path in dict(twins)
        for first, second in twins:
            name = first.name.split("_")[0]
            np.testing.assert_array_equal(read(first, name), read(second, name))

    regrid = {"to": "5x5", "method": "conservative"}
    run.passes("Amon.tas", is_the_same_alone, from_="t", regrid=regrid, attributes={"grid_label": "gr"}, **own)
