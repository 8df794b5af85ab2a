"""Regridding and spatial means, beside CDO and NumPy."""

import json
from pathlib import Path

import numpy as np
from harness import LATITUDES, Array, Run, cdo, grid, maps, months, noise, pairs, read, same, save

REGRIDDED = {"grid_label": "gr"}


def described(name: str, rows: int, columns: int, south: float, west: float, high: float, wide: float) -> str:
    lines = {
        "gridtype": "lonlat",
        "ysize": rows,
        "xsize": columns,
        "yfirst": south,
        "xfirst": west,
        "yinc": high,
        "xinc": wide,
    }
    Path(name).write_text("".join(f"{key}={value}\n" for key, value in lines.items()))
    return name


def areas(latitude_bounds: Array, longitude_bounds: Array) -> Array:
    return np.abs(np.diff(np.sin(np.radians(latitude_bounds))) * np.diff(longitude_bounds).T)


def mean(values: Array, weights: Array, axes: tuple[int, ...]) -> Array:
    return np.nansum(values * weights, axes) / (np.isfinite(values) * weights).sum(axes)


def add(run: Run) -> None:
    coordinates = json.loads((run.shared / "tables" / "CMIP6" / "CMIP6_coordinate.json").read_text())
    plev39 = np.array(coordinates["axis_entry"]["plev39"]["requested"], float) / 100
    full, holed = noise(2, 37, 50), noise(2, 37, 50, holes=0.3)
    north, east = np.linspace(90, -90, 37), np.arange(50) * 7.2 - 180
    axes = {**months(2), **grid(north, east)}
    raw, sparse = save("raw.nc", **axes, tas=maps(full, "K")), save("sparse.nc", True, **axes, tas=maps(holed, "K"))
    own = areas(pairs(np.clip(np.linspace(92.5, -92.5, 38), -90, 90)), pairs(np.arange(51) * 7.2))
    coarse = described("coarse", 15, 24, -84, 7.5, 12, 15)

    def regrids(source: str, peer: str, tolerance: float = 1e-6, **regrid: object) -> None:
        expected = read(cdo(peer, source, "peer.nc"), "tas")
        run.gives("Amon.tas", expected, tolerance, inputs=source, regrid=regrid, attributes=REGRIDDED)

    regrids(raw, f"remapcon,{coarse}", to="12x15", method="conservative")
    regrids(raw, f"remapbil,{coarse}", to="12x15", method="bilinear")
    regrids(raw, f"remapnn,{coarse}", to="12x15", method="nearest")
    regrids(sparse, f"remapcon,{coarse}", to="12x15", method="conservative", least_coverage=0)
    regional = cdo(f"remapnn,{described('box', 11, 13, 30.3, 5.1, 1.7, 2.3)}", raw, "regional.nc")
    regrids(raw, f"remapcon,{regional}", to=regional, method="conservative")
    regrids(raw, f"remapcon,{coarse}", weights=cdo(f"gencon,{coarse}", raw, "con.nc"))
    regrids(raw, f"remapbil,{coarse}", weights=cdo(f"genbil,{coarse}", raw, "bil.nc"), to="12x15")
    curved = cdo("setgridtype,curvilinear", sparse, "curved.nc")
    regrids(curved, f"remapcon,{coarse}", weights="con.nc", least_coverage=0)

    present = save("present.nc", **axes, tas=maps(np.isfinite(holed) * 1.0, "1"))
    cover = read(cdo(f"remapcon,{coarse}", present, "cover.nc"), "tas")
    enough = np.where(cover >= 0.7, read(cdo(f"remapcon,{coarse}", sparse, "peer.nc"), "tas"), np.nan)
    conservative = {"to": "12x15", "method": "conservative"}
    run.gives(
        "Amon.tas", enough, 1e-6, inputs=sparse, regrid=conservative | {"least_coverage": 0.7}, attributes=REGRIDDED
    )

    def keeps_integral(path: Path) -> None:
        same(
            mean(read(path, "tas"), areas(read(path, "lat_bnds"), read(path, "lon_bnds")), (1, 2)),
            mean(full, own, (1, 2)),
            1e-6,
        )

    gaussian = cdo("remapnn,F8", raw, "gaussian.nc")
    for target in ["1x1", "36x40", gaussian]:
        run.passes(
            "Amon.tas",
            keeps_integral,
            inputs=raw,
            regrid={"to": target, "method": "conservative"},
            attributes=REGRIDDED,
        )

    # Rows of 4, 9 and 5 boxes give what the same values do on a fine rectilinear grid.
    counts, rows = [4, 9, 5], pairs(np.array([90.0, 30, -30, -90]))
    boxes = np.array(
        [
            [*row, *edges]
            for row, count in zip(rows, counts, strict=True)
            for edges in pairs(np.arange(count + 1) * 360 / count)
        ]
    )
    reduced = noise(2, 18)
    cells = {
        "lat": ("cell", boxes[:, :2].mean(1), {"units": "degrees_north", "bounds": "y"}),
        "lon": ("cell", boxes[:, 2:].mean(1), {"units": "degrees_east", "bounds": "x"}),
        "y": ("cell corner", boxes[:, [1, 1, 0, 0]], {}),
        "x": ("cell corner", boxes[:, [2, 3, 3, 2]], {}),
    }
    listed = save(
        "reduced.nc", **months(2), **cells, tas=("time cell", reduced, {"units": "K", "coordinates": "lat lon"})
    )
    spread = np.stack([np.repeat(row, 180 // row.shape[1], 1) for row in np.split(reduced, [4, 13], 1)], 1)
    fine = save("fine.nc", **months(2), **grid(rows.mean(1), np.arange(180) * 2.0 + 1), tas=maps(spread, "K"))
    run.gives(
        "Amon.tas",
        read(cdo(f"remapcon,{coarse}", fine, "peer.nc"), "tas"),
        1e-6,
        inputs=listed,
        regrid=conservative,
        attributes=REGRIDDED,
    )

    other = save("other.nc", **months(2), **grid(north[::-1], east), tas=maps(full, "K"))
    run.refuses("Amon.tas", "lead from another grid", inputs=other, regrid={"weights": "con.nc"}, attributes=REGRIDDED)
    run.refuses(
        "Amon.tas",
        "lead from a grid of 1850 cells",
        inputs=gaussian,
        regrid={"weights": "con.nc"},
        attributes=REGRIDDED,
    )
    run.refuses("Amon.tas", "'gn' is not that of data which is regridded", inputs=raw, regrid=conservative)
    codes = save(
        "codes.nc",
        **grid(),
        basin=maps(np.repeat(np.arange(7.0), 9).reshape(7, 9), "1"),
        areacella=maps(noise(7, 9), "m2"),
    )
    run.refuses("Ofx.basin", "holds flags", inputs=codes, regrid=conservative, attributes=REGRIDDED)
    run.refuses("fx.areacella", "is a sum over an area", inputs=codes, regrid=conservative, attributes=REGRIDDED)
    nearest = np.abs(np.arange(-84, 90, 12)[:, None] - 1e-6 - LATITUDES).argmin(1).repeat(24).reshape(15, 24)
    run.gives("Ofx.basin", nearest, inputs=codes, regrid=conservative | {"method": "nearest"}, attributes=REGRIDDED)

    whole = {"inputs": sparse, "from_": "tas", "spatial_mean": True, "attributes": {"grid_label": "gm"}}
    stated = noise(37, 50, low=1, high=9)
    area = {"area": {"inputs": save("area.nc", **grid(north, east), a=maps(stated, "m2")), "from": "a"}}
    run.gives("Omon.tosga", mean(holed, own, (1, 2)) - 273.15, 1e-6, **whole)
    run.gives("Omon.tosga", mean(holed, stated, (1, 2)) - 273.15, 1e-6, with_=area, **whole)
    run.gives("Omon.tosga", mean(holed[:, :18], own[:18], (1, 2)) - 273.15, 1e-6, mask="lat <= 0", **whole)
    layers = noise(2, len(plev39), 7, 9, holes=0.1)
    tall = save("tall.nc", **months(2), **grid(), lev=("lev", plev39, {"units": "hPa"}), ta=maps(layers, "K"))
    run.gives("AERmonZ.ta", np.nanmean(layers, 3), inputs=tall, spatial_mean=True, attributes={"grid_label": "gnz"})
    run.refuses("Omon.tosga", '"spatial_mean": true', inputs=raw, from_="tas")
    run.refuses("Omon.tosga", "not that of data which is a global mean", **whole | {"attributes": {}})

    # The axes of a tripolar grid stay suspect after a computation.
    nominal = {**months(2), "y": ("y", LATITUDES, {"units": "degrees_north"}), "lon": grid()["lon"]}
    tripolar = ("time y lon", noise(2, 7, 9), {"units": "K", "coordinates": "geolon geolat"})
    run.refuses("Amon.tas", "true positions", inputs=save("tripolar.nc", **nominal, t=tripolar), expression="t + t - t")

    # The same weights in ESMF's form, whose rows add up to the share that is covered.
    def esmf(scrip: str, dimensions: str, units: str | None = None) -> tuple[str, Array, dict[str, str]]:
        values = read("con.nc", scrip).squeeze()
        return dimensions, np.degrees(values) if units else values, {"units": units} if units else {}

    links = {"S": esmf("remap_matrix", "n_s"), "col": esmf("src_address", "n_s"), "row": esmf("dst_address", "n_s")}
    centres = {
        f"{axis}c_{side}": esmf(f"{end}_grid_center_{name}", f"n_{side}", "degrees")
        for axis, name in [("y", "lat"), ("x", "lon")]
        for side, end in [("a", "src"), ("b", "dst")]
    }
    regrids(
        raw,
        f"remapcon,{coarse}",
        weights=save("esmf.nc", **links, **centres, dst_grid_dims=esmf("dst_grid_dims", "rank")),
    )
    regrids(raw, f"remapcon,{coarse}", weights=save("links.nc", **links), to="12x15")
    run.refuses(
        "Amon.tas", "where the new grid's cells lie", inputs=raw, regrid={"weights": "links.nc"}, attributes=REGRIDDED
    )
    regrids(gaussian, f"remapcon,{coarse}", 1e-3, to="12x15", method="conservative")
    regrids(regional, f"remapcon,{coarse}", to="12x15", method="conservative", least_coverage=0)
