"""Rewrites many entries in one run, and holds each to an independent calculation or to its refusal."""

import json
import subprocess
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

Array = Any
Entry = dict[str, Any]
RANDOM = np.random.default_rng(16)
MONTH_EDGES = np.cumsum([0] + [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] * 4).astype(float)
LATITUDES = np.array([-75.0, -50, -20, 0, 25, 55, 80])
LONGITUDES = np.arange(9) * 40.0 + 20
CMIP6 = {
    "standard": "CMIP6",
    "activity_id": "CMIP",
    "experiment_id": "amip",
    "institution_id": "PCMDI",
    "source_id": "PCMDI-test-1-0",
    "source_type": "AGCM",
    "grid_label": "gn",
}


def pairs(edges: Array) -> Array:
    return np.c_[edges[:-1], edges[1:]]


def noise(*shape: int, low: float = 250, high: float = 300, holes: float = 0) -> Array:
    """Values that single precision holds exactly, with NaN for that share of them."""
    values = RANDOM.uniform(low, high, shape).astype("f4").astype("f8")
    return np.where(RANDOM.random(shape) < holes, np.nan, values)


def save(path: str, deflate: bool = False, **variables: tuple[str, Array, dict[str, Any]]) -> str:
    """Each variable has its dimensions, its values and its attributes."""
    with netCDF4.Dataset(path, "w") as file:
        for name, (dimensions, values, attributes) in variables.items():
            for dimension, length in zip(dimensions.split(), np.shape(values), strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, None if dimension == "time" else length)
            is_field = np.ndim(values) > 2 or np.isnan(values).any()
            variable = file.createVariable(
                name,
                "f4" if is_field else "f8",
                dimensions.split(),
                zlib=deflate,
                fill_value=1e20 if is_field else None,
            )
            variable.setncatts(attributes)
            variable[:] = np.ma.masked_invalid(values) if np.ndim(values) else values
    return path


def grid(latitudes: Array = LATITUDES, longitudes: Array = LONGITUDES) -> dict[str, Any]:
    return {
        "lat": ("lat", latitudes, {"units": "degrees_north"}),
        "lon": ("lon", longitudes, {"units": "degrees_east"}),
    }


def instants(days: Array, calendar: str = "noleap") -> dict[str, Any]:
    return {"time": ("time", days, {"units": "days since 2000-01-01", "calendar": calendar})}


def periods(edges: Array, calendar: str = "noleap") -> dict[str, Any]:
    time = instants(pairs(edges).mean(1), calendar)
    time["time"][2]["bounds"] = "time_bnds"
    return time | {"time_bnds": ("time nv", pairs(edges), {})}


def months(count: int) -> dict[str, Any]:
    return periods(MONTH_EDGES[: count + 1])


def maps(values: Array, units: str, **attributes: Any) -> tuple[str, Array, dict[str, Any]]:
    return ["lat lon", "time lat lon", "time lev lat lon"][values.ndim - 2], values, {"units": units, **attributes}


def read(path: str | Path, name: str) -> Array:
    with netCDF4.Dataset(path) as file:
        return np.ma.filled(file[name][:].astype("f8"), np.nan)


def same(found: Array, expected: Array, tolerance: float = 2e-7) -> None:
    assert np.shape(found) == np.shape(expected), f"the shape is {np.shape(found)}, not {np.shape(expected)}"
    assert np.isfinite(expected).any(), "nothing is expected"
    np.testing.assert_allclose(found, expected, rtol=tolerance, atol=tolerance * np.nanmax(np.abs(expected)) / 100)


def cdo(*arguments: str) -> str:
    """Returns the last argument, which is the output."""
    subprocess.run(["cdo", "-s", "-O", "-b", "F64", *arguments], check=True)
    return arguments[-1]


@dataclass
class Case:
    entry: Entry
    verify: Callable[[Path], None] | None = None
    refusal: str | None = None


@dataclass
class Run:
    """Each case is written as a member of its own, by which its file is found again."""

    mipkit: str
    shared: Path
    top: dict[str, Any] = field(default_factory=lambda: dict(CMIP6))
    cases: list[Case] = field(default_factory=list)

    def gives(
        self, name: str, expected: Array, tolerance: float = 2e-7, also: Entry | None = None, **keys: Any
    ) -> None:
        """Besides the variable's values, also has those of other variables, or the words of global attributes."""

        def verify(path: Path) -> None:
            same(read(path, path.name.split("_")[0]), expected, tolerance)
            for other, value in (also or {}).items():
                if isinstance(value, str):
                    with netCDF4.Dataset(path) as file:
                        assert value in file.getncattr(other), file.getncattr(other)
                else:
                    same(read(path, other), value, 1e-6)

        self.cases.append(Case(self._entry(name, keys), verify))

    def passes(self, name: str, verify: Callable[[Path], None], **keys: Any) -> None:
        self.cases.append(Case(self._entry(name, keys), verify))

    def refuses(self, name: str, words: str, **keys: Any) -> None:
        self.cases.append(Case(self._entry(name, keys), refusal=words))

    def _entry(self, name: str, keys: Entry) -> Entry:
        table, variable = name.split(".")
        number = len(self.cases) + 1
        member = {"variant_label": f"r{number}i1p1f1"} if self.top["standard"] == "CMIP6" else {"realization": number}
        own = {key.rstrip("_"): value for key, value in keys.items()}
        return own | {"table": table, "variable": variable, "attributes": own.get("attributes", {}) | member}

    def command(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        tables = str(self.shared / "tables" / self.top["standard"])
        return subprocess.run(
            [self.mipkit, *arguments, "--tables", tables], capture_output=True, text=True, check=False
        )

    def rewrite(self, out: str, *flags: str) -> str:
        Path("recipe.json").write_text(json.dumps(self.top | {"variables": [case.entry for case in self.cases]}))
        done = self.command("rewrite", "recipe.json", "--out", out, *flags)
        return " ".join((done.stderr + done.stdout).split())

    def finish(self, *flags: str) -> None:
        log, faults = self.rewrite("out", *flags), []
        for number, case in enumerate(self.cases, 1):
            files = list(Path("out").rglob(f"*_r{number}i1p1*.nc"))
            try:
                if case.verify:
                    assert len(files) == 1, f"{len(files)} files were written"
                    case.verify(files[0])
                else:
                    assert not files and str(case.refusal) in log, f"it was not refused with: {case.refusal}"
            except AssertionError:
                faults.append(f"{json.dumps(case.entry)}\n{traceback.format_exc(limit=0)}")
        Path("rewrite.log").write_text(log)
        assert not faults, "\n".join(faults) + "\n" + log
        checked = self.command("check", "out", "--data")
        assert checked.returncode == 0, checked.stdout
