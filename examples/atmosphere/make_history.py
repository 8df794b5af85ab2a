"""Makes a year of synthetic history files, one for each month: make_history.py CASE YEAR"""

import sys
from pathlib import Path

import netCDF4
import numpy as np

case, year = sys.argv[1], int(sys.argv[2])
edges = 365.0 * (year - 1979) + np.cumsum([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
latitude, longitude = np.arange(-85.0, 90, 10), np.arange(5.0, 360, 10)
warmth = np.cos(np.radians(latitude))[:, None] + 0.01 * np.sin(np.radians(longitude))
folder = Path("history", case)
folder.mkdir(parents=True, exist_ok=True)

for month in range(12):
    with netCDF4.Dataset(folder / f"{case}.h0.{year}-{month + 1:02}.nc", "w") as file:
        file.title = "Synthetic output. No model made it."
        file.createDimension("time", None)
        file.createDimension("nbnd", 2)
        time = file.createVariable("time", "f8", ("time",))
        time.setncatts({"units": "days since 1979-01-01", "calendar": "noleap", "bounds": "time_bnds"})
        time[:] = edges[month + 1]
        file.createVariable("time_bnds", "f8", ("time", "nbnd"))[0] = edges[month : month + 2]
        for name, values, units in [("lat", latitude, "degrees_north"), ("lon", longitude, "degrees_east")]:
            file.createDimension(name, len(values))
            file.createVariable(name, "f8", (name,))[:] = values
            file[name].units = units
        count = 12 * (year - 1979) + month
        for name, field, units in [
            ("TREFHT", 250 + 50 * warmth + 0.1 * count, "K"),
            ("PSL", 101_000 + 500 * warmth + count, "Pa"),
            ("PRECC", (2 + 0.01 * count) * 1e-8 * warmth, "m/s"),
            ("PRECL", 1e-8 * warmth, "m/s"),
            ("LHFLX", 100 * warmth + 0.1 * count, "W/m2"),
        ]:
            file.createVariable(name, "f4", ("time", "lat", "lon"))[0] = field
            file[name].setncatts({"units": units, "cell_methods": "time: mean"})
