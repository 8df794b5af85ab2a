"""What CMIP7's storage layout costs in rewrite, and repacking beside h5repack."""

import json
import shutil
from pathlib import Path

import inputs
import netCDF4
import numpy as np
import rewriting
from measure import Setup, Side, medians, print_headings, print_row

ATTRIBUTES = {
    "standard": "CMIP7",
    "activity_id": "CMIP",
    "experiment_id": "amip",
    "institution_id": "Example",
    "source_id": "Example-1",
    "variant_label": "r1i1p1f1",
    "region": "glb",
    "grid_label": "g999",
    "license_id": "CC0-1.0",
}
OFFICIAL_IDS = {"institution_id": "CCCma", "source_id": "CanESM6-0-MR"}


def _as_cmip7(setup: Setup, raw: Path, output: Path) -> Side:
    """With the official tables where they lie beside CMIP6's, else with the built-in ones."""
    tables = setup.tables.with_name("CMIP7")
    recipe = output.with_suffix(".json")
    recipe.write_text(json.dumps(ATTRIBUTES | (OFFICIAL_IDS if tables.is_dir() else {})))
    command: list[str | Path] = [setup.mipkit, "rewrite", recipe, raw, "--out", output]
    command += ["--variable", "tas_tavg-h2m-hxy-u", "--from", "field"]
    return Side([*command, "--tables", tables] if tables.is_dir() else command, output)


def _only_file(folder: Path) -> Path:
    (path,) = folder.rglob("*.nc")
    return path


def layout(setup: Setup) -> None:
    folder = setup.work / "rewrite"
    with rewriting.prepared(rewriting.WORKLOADS["daily"], setup) as sides:
        times = medians({"cmip6": sides["mipkit"], "cmip7": _as_cmip7(setup, folder / "raw", folder / "cmip7")}, setup)
    print_headings("Workload", "As CMIP6", "As CMIP7", "Ratio")
    print_row(
        rewriting.WORKLOADS["daily"].title,
        *(f"{times[name]:.2f} s" for name in ["cmip6", "cmip7"]),
        f"{times['cmip7'] / times['cmip6']:.2f}",
    )


def _loosen(packed: Path, loose: Path) -> None:
    """A copy that netCDF-C writes a step at a time, in chunks of one step, as CMOR has it do."""
    with netCDF4.Dataset(packed) as source, netCDF4.Dataset(loose, "w", format="NETCDF4_CLASSIC") as copy:
        copy.setncatts(source.__dict__)
        for name, dimension in source.dimensions.items():
            copy.createDimension(name, None if dimension.isunlimited() else len(dimension))
        for name, variable in source.variables.items():
            attributes = dict(variable.__dict__)
            has_time = variable.dimensions[:1] == ("time",)
            made = copy.createVariable(
                name,
                variable.dtype,
                variable.dimensions,
                compression="zlib" if name == "tas" else None,
                complevel=1,
                chunksizes=(1, *variable.shape[1:]) if has_time else None,
                fill_value=attributes.pop("_FillValue", None),
            )
            made.setncatts(attributes)
        for name, variable in source.variables.items():
            copy[name][...] = variable[...]


def _verify_alike(ours: Path, theirs: Path) -> None:
    with netCDF4.Dataset(ours) as first, netCDF4.Dataset(theirs) as second:
        for name in ["tas", "time", "time_bnds"]:
            np.testing.assert_equal(first[name].chunking(), second[name].chunking(), err_msg=name)
            np.testing.assert_equal(first[name].filters(), second[name].filters(), err_msg=name)
            np.testing.assert_array_equal(first[name][:], second[name][:], err_msg=name)


def _h5repack(loose: Path, like: Path, output: Path) -> Side:
    """To the chunks and filters that MipKit gave its copy."""
    command: list[str | Path] = ["h5repack", f"--metadata_block_size={1 << 18}"]
    with netCDF4.Dataset(like) as file, netCDF4.Dataset(loose) as source:
        for name in ["tas", "time", "time_bnds"]:
            if file[name].chunking() != source[name].chunking():
                command += ["-l", f"{name}:CHUNK={'x'.join(map(str, file[name].chunking()))}"]
        if file["tas"].chunking() != source["tas"].chunking():
            command += ["-f", "tas:SHUF", "-f", "tas:GZIP=1"]
    return Side([*command, loose, output / "packed.nc"], output)


def repack(setup: Setup) -> None:
    if not shutil.which("h5repack"):
        raise SystemExit("The part 'repack' needs h5repack, which is among HDF5's tools.")
    folder = setup.work / "rewrite"
    print_headings("Repacking", "h5repack", "MipKit", "Ratio", "`--jobs 1`")
    for title, days, shape in [
        ("1° daily field, to larger chunks", 1500, (180, 360)),
        ("0.25° daily field, whose chunks stay", 120, rewriting.QUARTER_DEGREE),
    ]:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        inputs.maps(folder / "raw.nc", range(days), shape)
        medians({"prepare": _as_cmip7(setup, folder / "raw.nc", folder / "written")}, setup, repeats=1)
        loose = folder / _only_file(folder / "written").name
        _loosen(_only_file(folder / "written"), loose)
        fix: list[str | Path] = [setup.mipkit, "fix", loose, "--select", "FIL", "--out", folder / "mipkit"]
        sides = {"mipkit": Side(fix, folder / "mipkit"), "one-job": Side([*fix, "--jobs", "1"], folder / "mipkit")}
        medians({"prepare": sides["mipkit"]}, setup, repeats=1)
        times = medians({"h5repack": _h5repack(loose, _only_file(folder / "mipkit"), folder / "h5"), **sides}, setup)
        _verify_alike(_only_file(folder / "mipkit"), _only_file(folder / "h5"))
        print_row(
            title,
            *(f"{times[name]:.2f} s" for name in ["h5repack", "mipkit"]),
            *(f"{times['h5repack'] / times[name]:.1f}" for name in ["mipkit", "one-job"]),
        )
    shutil.rmtree(folder)
