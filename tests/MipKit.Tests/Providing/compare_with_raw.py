"""Works out from a real raw file what its rewritten files must hold. Arguments: RAW WRITTEN..."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

TOWER = {
    "hfls": ("LE", 1, 0),
    "hfss": ("H", 1, 0),
    "hurs": ("RH", 0.01, 0),
    "pr": ("P", 1 / 1800, 0),
    "ps": ("PA", 1000, 0),
    "rlds": ("LW_IN", 1, 0),
    "rlus": ("LW_OUT", 1, 0),
    "rsds": ("SW_IN", 1, 0),
    "rsus": ("SW_OUT", 1, 0),
    "sfcWind": ("WS", 1, 0),
    "tas": ("TA", 1, 273.15),
}
GRIDDED = {"uas": "u10", "vas": "v10", "ua": "u", "va": "v", "tos": "sst", "siconc": "ice", "prw": "prw"}


def tower(raw: Path, name: str) -> tuple:
    column, scale, offset = TOWER[name]
    rows = pd.read_csv(raw, comment="#", na_values=[-9999], dtype={"TIMESTAMP_START": str})
    rows.index = pd.to_datetime(rows.TIMESTAMP_START, format="%Y%m%d%H%M") + pd.Timedelta(hours=5)
    hours = 6 if name == "sfcWind" else 1
    steps = rows[column].resample(f"{hours}h")
    means = steps.mean().where(steps.count() >= hours)
    return means * scale + offset, means.index


def gridded(raw: Path, written: xr.Dataset) -> tuple:
    """Looks each written cell up by its coordinates."""
    is_monthly = written.variable_id == "prw"
    field = xr.open_dataset(raw, decode_times=not is_monthly)[GRIDDED[written.variable_id]]
    if field.name == "ice":
        field = field.astype(float) * 100  # A fraction, though it is labelled as per cent
    y, x = field.dims[-2:]
    field = field.assign_coords({x: field[x] % 360}).sel({y: written.lat.values, x: written.lon.values % 360})
    if "level" in field.dims:
        field = field.sel(level=written[written[written.variable_id].dims[1]].values / 100)
    return field, pd.date_range("1987-01", periods=24, freq="MS") if is_monthly else field[field.dims[0]]


def expected(raw: Path, written: xr.Dataset) -> tuple:
    """The values, and the start of each step."""
    if raw.name.startswith("AMF"):
        return tower(raw, written.variable_id)
    if raw.name.startswith("co2"):
        rows = pd.read_csv(raw, comment="#")
        return rows.average, pd.to_datetime(rows[["year", "month"]].assign(day=1))
    data = xr.open_dataset(raw, decode_times=not raw.name.startswith("rss"))
    if raw.name.startswith("Boulder"):
        months = pd.to_datetime(data.time.values.astype(str), format="%Y%m")
        return data.precip.values.astype(float) * 25.4 / (months.days_in_month * 86400), months
    if raw.name.startswith("HadCRUT"):
        return data.tas_mean, data.time_bnds[:, 0]
    if raw.name.startswith("OBS6"):
        levels = written[written.o3.dims[1]].values
        return data.o3.sel(lat=written.lat.values, alt16=levels), data.time.values.astype("datetime64[M]")
    if raw.name.startswith("ice_conc"):
        rows, columns = (slice(None, None, -1 if data[axis][0] > data[axis][1] else 1) for axis in ("yc", "xc"))
        if np.allclose(written.latitude, data.lat) and np.allclose(written.longitude % 360, data.lon % 360):
            rows = columns = slice(None)
        np.testing.assert_allclose(written.longitude % 360, data.lon[rows, columns] % 360, atol=1e-4)
        return data.ice_conc[:, rows, columns], ["2020-02-01"]
    if raw.name.startswith("sample_in-situ"):
        return data.precip_rate_sfc / 3600, data.time.dt.floor("h")
    return gridded(raw, written)


for path in sys.argv[2:]:
    dataset = xr.open_dataset(path)
    values, starts = expected(Path(sys.argv[1]), dataset)
    assert np.isfinite(np.asarray(values)).any(), path
    field = dataset[dataset.variable_id].squeeze()
    np.testing.assert_allclose(field, np.squeeze(np.asarray(values)), rtol=3e-7, err_msg=path)
    times = (dataset.time_bnds[:, 0] if "time_bnds" in dataset else dataset.time).dt.round("s")
    np.testing.assert_array_equal(times.values, np.asarray(starts, dtype="datetime64[s]"), err_msg=path)
