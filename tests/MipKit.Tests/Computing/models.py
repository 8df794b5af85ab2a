"""Real models' output, whose grids, levels and surface pressures are not in the field's own file."""

import subprocess
from pathlib import Path

import numpy as np
from grids import mean
from harness import Run, grid, maps, months, noise, read, same, save
from levels import PLEV19, interpolated


def add(run: Run) -> None:
    models = run.shared / "models"
    for name, cdl in [
        ("cl", "atmos_level_cmip.185001-185412.cl"),
        ("ps", "atmos_level_cmip.185001-185412.ps"),
        ("static", "00010101.ocean_static"),
    ]:
        subprocess.run(["ncgen", "-k", "nc4", "-o", f"{name}.nc", models / "gfdl" / f"{cdl}.cdl"], check=True)
    surface = {"ps": read("ps.nc", "ps"), "ap": read("cl.nc", "ap")}
    run.gives("Amon.cl", read("cl.nc", "cl"), also=surface, inputs="cl.nc", with_={"ps": {"inputs": "ps.nc"}})

    series, mesh = str(models / "mpas" / "timeSeries.0002-01-01.nc"), str(models / "mpas" / "mpasMesh.nc")
    height = read(series, "timeMonthly_avg_ssh")
    mpas = {
        "inputs": series,
        "from_": "timeMonthly_avg_ssh",
        "grid_file": mesh,
        "calendar": "noleap",
        "time_from": {"variable": "xtime_startMonthly"},
    }
    last = np.minimum(np.arange(6), read(mesh, "nEdgesOnCell")[:, None] - 1).astype(int)
    around = np.take_along_axis(read(mesh, "verticesOnCell"), last, 1).astype(int) - 1
    cells = {
        "latitude": np.degrees(read(mesh, "latCell")),
        "vertices_latitude": np.degrees(read(mesh, "latVertex"))[around],
    }
    run.gives("Omon.zos", height, also=cells, **mpas)
    run.gives(
        "Omon.zostoga",
        mean(height, read(mesh, "areaCell"), (1,)),
        spatial_mean=True,
        attributes={"grid_label": "gm"},
        **mpas,
    )

    output, triangles = str(models / "icon" / "icon_atm_2d.nc"), str(models / "icon" / "icon_grid.nc")
    corners = {"vertices_latitude": np.degrees(read(triangles, "clat_vertices"))}
    subprocess.run(["ncks", "-C", "-v", "tas,time", output, "icon.nc"], check=True)
    for path in [output, "icon.nc"]:
        run.gives("Amon.tas", read(output, "tas"), also=corners, inputs=path, grid_file=triangles, time_stamps="start")
    run.refuses("Amon.tas", "no positions of the shape", inputs="icon.nc", grid_file=mesh, time_stamps="start")

    ccm = str(models / "cam" / "vinth2p.nc")
    pressure = read(ccm, "hyam")[:, None, None] * 1e5 + read(ccm, "hybm")[:, None, None] * read(ccm, "PS")[:, None]
    own = {"inputs": ccm, "from_": "T", "interpolate": "log_pressure", "calendar": "noleap", "time_stamps": "end"}
    run.gives(
        "Eday.ta", interpolated(read(ccm, "T"), np.log(pressure), np.log(PLEV19)), constants={"P0": "1000 hPa"}, **own
    )
    run.refuses("Eday.ta", '"constants": {"p0"', **own)

    tos, static = noise(2, 10, 15, low=0, high=20), "static.nc"
    nominal = grid(read(static, "yh"), read(static, "xh"))
    mom = save(
        "mom.nc",
        **months(2),
        yh=("yh", *nominal["lat"][1:]),
        xh=("xh", *nominal["lon"][1:]),
        tos=("time yh xh", *maps(tos, "degC")[1:]),
    )

    def has_the_models_corners(path: Path) -> None:
        corner = read(static, "geolat_c")
        same(read(path, "tos"), tos)
        same(read(path, "latitude"), read(static, "geolat"))
        anticlockwise = [corner[:-1, :-1], corner[:-1, 1:], corner[1:, 1:], corner[1:, :-1]]
        same(read(path, "vertices_latitude")[1:, 1:], np.stack(anticlockwise, -1))

    run.passes("Omon.tos", has_the_models_corners, inputs=mom, grid_file=static)
