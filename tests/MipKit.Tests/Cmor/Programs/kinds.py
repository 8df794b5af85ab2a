"""Writes a file for each kind of axis and grid, under CMOR or MipKit: kinds.py USER_INPUT TABLES"""

import sys

import cmor
import netCDF4  # noqa: F401 (Nearly every script has its own netCDF-C and HDF5 loaded.)
import numpy as np

DAYS = "days since 2000-01-01"
PLEV19 = [1000, 925, 850, 700, 600, 500, 400, 300, 250, 200, 150, 100, 70, 50, 30, 20, 10, 5, 1]


def ramp(first, *shape, dtype="f4"):
    return (first + 0.125 * np.arange(np.prod(shape))).reshape(shape).astype(dtype)


def months(entry="time"):
    return cmor.axis(entry, DAYS, coord_vals=[15.0, 45.0], cell_bounds=[0.0, 30.0, 60.0])


def latitude():
    return cmor.axis("latitude", "degrees_north", coord_vals=[60.0, 0.0, -60.0], cell_bounds=[90.0, 30.0, -30.0, -90.0])


def globe():
    edges = np.arange(-180.0, 181, 90)
    return [latitude(), cmor.axis("longitude", "degrees_east", coord_vals=edges[1:] - 45, cell_bounds=edges)]


def write(entry, units, axes, values, **options):
    variable = cmor.variable(entry, units, axes, **options)
    cmor.write(variable, values)
    cmor.close(variable)


def grid(y_entry, x_entry, units, spacing):
    cmor.load_table("CMIP6_grids.json")
    kind = "i4" if units == "1" else "f8"
    y = cmor.axis(y_entry, units, coord_vals=np.arange(3, dtype=kind) * spacing)
    x = cmor.axis(x_entry, units, coord_vals=np.arange(4, dtype=kind) * spacing)
    row, column = np.mgrid[0:3, 0:4]
    north, east = 10.0 + 10 * row + column, 20.0 + 10 * column + row
    return cmor.grid(
        [y, x], north, east, north[..., None] + [-5.5, -4.5, 5.5, 4.5], east[..., None] + [-5.5, 4.5, 5.5, -4.5]
    )


def regular_grids():
    cmor.load_table("CMIP6_Amon.json")
    masked = np.ma.masked_greater(ramp(10, 2, 3, 4), 12.5)
    write("tas", "degC", [months(), *globe()], masked, missing_value=1e20)
    write("hfls", "W m-2", [*reversed(globe()), months()], ramp(-90, 2, 3, 4, dtype="f8").T, positive="down")
    height = cmor.axis("height10m", "m", coord_vals=[8.0])
    write("uas", "m s-1", [months(), height, *globe()], ramp(1, 2, 1, 3, 4))
    levels = cmor.axis("plev19", "hPa", coord_vals=np.array(PLEV19[::-1], "f8"))
    write("ta", "K", [months(), levels, *globe()], ramp(220, 2, 19, 3, 4))
    write("rlut", "W m-2", [months(), *globe()], ramp(200, 2, 3, 4), positive="down")  # A doubtful sign only warns.
    cmor.load_table("CMIP6_fx.json")
    write("orog", "km", globe(), ramp(0, 3, 4))
    cmor.load_table("CMIP6_Ofx.json")
    write("basin", "1", globe(), np.arange(12, dtype="i4").reshape(3, 4) % 11, data_type="i")


def model_levels():
    cmor.load_table("CMIP6_Amon.json")
    time, space = cmor.axis("time", DAYS, interval="20 minutes"), globe()
    level = cmor.axis("standard_hybrid_sigma", "1", coord_vals=[0.9, 0.5], cell_bounds=[1.0, 0.7, 0.3])
    cmor.zfactor(level, "p0", "Pa", zfactor_values=1e5)
    cmor.zfactor(level, "a", axis_ids=[level], zfactor_values=[0.1, 0.3], zfactor_bounds=[0.0, 0.2, 0.3])
    cmor.zfactor(level, "b", axis_ids=[level], zfactor_values=[0.8, 0.2], zfactor_bounds=[1.0, 0.5, 0.0])
    pressure = cmor.zfactor(level, "ps", "hPa", axis_ids=[time, *space])
    cloud = cmor.variable("cl", "%", [time, level, *space])
    for step in range(2):
        when = {"ntimes_passed": 1, "time_vals": [15.0 + 30 * step], "time_bnds": [30.0 * step, 30.0 * step + 30]}
        cmor.write(cloud, ramp(10 * step, 1, 2, 3, 4), **when)
        cmor.write(pressure, ramp(990 + step, 1, 3, 4), store_with=cloud, **when)
    cmor.close(cloud)


def ocean():
    curved = grid("j_index", "i_index", "1", 1)
    cmor.load_table("CMIP6_Omon.json")
    depth = cmor.axis("depth_coord", "m", coord_vals=[5.0, 20.0], cell_bounds=[0.0, 10.0, 30.0])
    write("thetao", "K", [months(), depth, curved], ramp(280, 2, 2, 3, 4))
    basins = cmor.axis("basin", "", coord_vals=["atlantic_arctic_ocean", "indian_pacific_ocean", "global_ocean"])
    write("hfbasin", "W", [months(), basins, latitude()], ramp(1000, 2, 3, 3))

    cmor.load_table("CMIP6_grids.json")
    cells = cmor.axis("i_index", "1", coord_vals=np.arange(3, dtype="i4"))
    north, east = np.array([0.0, 10, 20]), np.array([30.0, 50, 70])
    mesh = cmor.grid([cells], north, east, north[:, None] + [-3, -3, 6], east[:, None] + [-5, 5, 0])
    cmor.load_table("CMIP6_Omon.json")
    write("tos", "degC", [months(), mesh], ramp(20, 2, 3))


def projections():
    rotated = grid("grid_latitude", "grid_longitude", "degrees", 10)
    names = ["grid_north_pole_latitude", "grid_north_pole_longitude", "north_pole_grid_longitude"]
    cmor.set_grid_mapping(
        rotated,
        "rotated_latitude_longitude",
        names,
        [80.0, -160.0, 0.0],
        ["degrees_north", "degrees_east", "degrees_east"],
    )
    conic = grid("y", "x", "m", 1e6)
    parameters = {
        "standard_parallel1": [20.0, "degrees_north"],
        "standard_parallel2": [40.0, "degrees_north"],
        "longitude_of_central_meridian": [20.0, "degrees_east"],
        "latitude_of_projection_origin": [10.0, "degrees_north"],
        "false_easting": [0.0, "m"],
        "false_northing": [0.0, "m"],
    }
    cmor.set_grid_mapping(conic, "lambert_conformal_conic", parameters)
    cmor.load_table("CMIP6_Amon.json")
    write("ts", "K", [months(), rotated], ramp(280, 2, 3, 4))
    write("psl", "hPa", [months(), conic], ramp(1000, 2, 3, 4))

    axes = [
        cmor.axis("latitude", "degrees_north", coord_vals=[-45.0, 45], cell_bounds=[-90.0, 0, 90]),
        cmor.axis("longitude", "degrees_east", coord_vals=[60.0, 180, 300], cell_bounds=[0.0, 120, 240, 360]),
    ]
    cmor.load_table("CMIP6_grids.json")
    regular = cmor.grid(axes, *np.meshgrid([-45.0, 45], [60.0, 180, 300], indexing="ij"))
    cmor.set_crs(regular, "latitude_longitude", {"semi_major_axis": [6378137.0, "m"], "crs_wkt": 'GEOGCRS["made up"]'})
    cmor.load_table("CMIP6_Amon.json")
    write("prw", "kg m-2", [months(), regular], ramp(20, 2, 2, 3))


def times():
    cmor.load_table("CMIP6_3hr.json")
    instants = cmor.axis("time1", "hours since 2000-01-01", coord_vals=[3.0, 6.0], cell_bounds=[1.5, 4.5, 7.5])
    write("huss", "1", [instants, *globe()], ramp(0, 2, 3, 4) / 1024)

    cmor.load_table("CMIP6_Oclim.json")
    starts = 30.0 * np.arange(12)
    seasons = cmor.axis("time2", DAYS, coord_vals=starts + 1815, cell_bounds=np.stack([starts, starts + 3630], 1))
    write("difmxybo2d", "m4 s-1", [seasons, *globe()], ramp(0, 12, 3, 4))

    cmor.load_table("CMIP6_CFsubhr.json")
    sites = cmor.axis("site", "1", coord_vals=np.array([1, 2, 3], "i4"))
    places = cmor.grid([sites], np.array([10.0, -20, 50]), np.array([30.0, 200, 100]))
    minutes = cmor.axis("time1", "minutes since 2000-01-01", coord_vals=[30.0, 60.0])
    write("ps", "Pa", [minutes, places], ramp(1e5, 2, 3))


def day(variable, number, **options):
    cmor.write(
        variable, ramp(number, 1, 3, 4), 1, time_vals=[number + 0.5], time_bnds=[number, number + 1.0], **options
    )


def several_files():
    cmor.load_table("CMIP6_day.json")
    variable = cmor.variable("clt", "%", [cmor.axis("time", DAYS), *globe()])
    day(variable, 0)
    cmor.close(variable, preserve=True)
    day(variable, 1)
    path = cmor.close(variable, file_name=True)

    start(cmor.CMOR_APPEND)
    cmor.load_table("CMIP6_day.json")
    variable = cmor.variable("clt", "%", [cmor.axis("time", DAYS), *globe()])
    day(variable, 2, file_suffix=path)


def start(action):
    cmor.setup(sys.argv[2], action, create_subdirectories=0)
    cmor.dataset_json(sys.argv[1])


start(cmor.CMOR_REPLACE)
for kind in (regular_grids, model_levels, ocean, projections, times, several_files):
    kind()
cmor.close()
