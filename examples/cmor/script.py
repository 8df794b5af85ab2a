"""An ordinary CMOR script: it writes two months of made-up temperatures."""

import cmor
import numpy as np

cmor.setup(inpath="Tables", netcdf_file_action=cmor.CMOR_REPLACE)
cmor.dataset_json("input.json")
cmor.load_table("CMIP6_Amon.json")

north, east = np.arange(-90.0, 91, 30), np.arange(0.0, 361, 30)
time = cmor.axis("time", "days since 2000-01-01", coord_vals=[15.5, 45.5], cell_bounds=[0.0, 31.0, 60.0])
lat = cmor.axis("latitude", "degrees_north", coord_vals=north[1:] - 15, cell_bounds=north)
lon = cmor.axis("longitude", "degrees_east", coord_vals=east[1:] - 15, cell_bounds=east)
tas = cmor.variable("tas", "degC", [time, lat, lon])
cmor.write(tas, np.linspace(-10, 30, 2 * 6 * 12).reshape(2, 6, 12))
print(cmor.close(tas, file_name=True))
