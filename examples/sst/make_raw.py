"""Makes raw_sst.nc: a year of synthetic sea surface temperatures, stored as providers often store them.

The values are packed and in degrees Celsius, latitude runs from north to south, longitude from -180,
and nothing has bounds.
"""

from pathlib import Path

import netCDF4
import numpy as np

latitude = np.arange(87.5, -90, -5)
longitude = np.arange(-177.5, 180, 5)
north, east = np.meshgrid(np.radians(latitude), np.radians(longitude), indexing="ij")
land = (np.sin(2 * east + 1) * np.cos(2 * north - 0.6) > 0.55) | (north < -1.25)

with netCDF4.Dataset(Path(__file__).with_name("raw_sst.nc"), "w", format="NETCDF3_CLASSIC") as raw:
    raw.title = "Synthetic sea surface temperature. Not observations."
    for name, values, units in [
        ("time", (np.arange(12) * 30.5 + 15) * 24, "hours since 2020-01-01"),
        ("latitude", latitude, "degrees north"),
        ("longitude", longitude, "degrees east"),
    ]:
        raw.createDimension(name, len(values))
        raw.createVariable(name, "f4", (name,))[:] = values
        raw[name].units = units
    sst = raw.createVariable("sst", "i2", ("time", "latitude", "longitude"), fill_value=-32768)
    sst.setncatts({"long_name": "sea surface temperature", "units": "degrees C", "scale_factor": 0.01})
    for month in range(12):
        season = 3 * np.sin(2 * north) * np.sin(2 * np.pi * (month - 4) / 12)
        field = 30 * np.cos(north) ** 2 - 1.5 + season + np.sin(3 * east) * np.cos(north)
        sst[month] = np.ma.masked_where(land, np.maximum(field, -1.8))
