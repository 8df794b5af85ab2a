"""Makes raw_rotated.nc: three months of synthetic temperature on a corner of EUR-50, as a regional model writes them.

The grid has a rotated pole and no true positions, and time counts hours from the start of the run.
"""

from pathlib import Path

import netCDF4
import numpy as np

with netCDF4.Dataset(Path(__file__).with_name("raw_rotated.nc"), "w", format="NETCDF3_CLASSIC") as raw:
    raw.title = "Synthetic temperature. Not model output."
    for name, values, standard_name, units in [
        ("time", np.array([15, 45.5, 76.5]) * 24, "time", "hours since 1990-11-01"),
        ("rlat", -3.41 + 0.44 * np.arange(16), "grid_latitude", "degrees"),
        ("rlon", -15.01 + 0.44 * np.arange(20), "grid_longitude", "degrees"),
    ]:
        raw.createDimension(name, len(values))
        raw.createVariable(name, "f8", (name,))[:] = values
        raw[name].setncatts({"standard_name": standard_name, "units": units})
    raw["time"].calendar = "standard"
    raw.createVariable("rotated_pole", "i4").setncatts(
        {
            "grid_mapping_name": "rotated_latitude_longitude",
            "grid_north_pole_latitude": 39.25,
            "grid_north_pole_longitude": -162.0,
            "earth_radius": 6371229.0,
        }
    )
    field = raw.createVariable("T_2M", "f4", ("time", "rlat", "rlon"))
    field.setncatts({"long_name": "2m temperature", "units": "degC", "grid_mapping": "rotated_pole"})
    month, row, column = np.indices(field.shape)
    field[:] = 9 - 2 * month - 0.3 * row - 0.1 * column
