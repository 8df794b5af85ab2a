"""mipkit check and mapfile beside PrePARE, netCDF-C, netCDF4-python and sha256sum."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import rewriting
from measure import Setup, Side, medians, print_row

PREPARE = "/usr/lib/python3/dist-packages/cmip6_cv/PrePARE/PrePARE.py"
CORES = len(os.sched_getaffinity(0))
COPIES_PER_BATCH = 4
READ_VALUES = """
import sys, netCDF4
for path in sys.argv[1:]:
    field = netCDF4.Dataset(path)['tas']
    print([(values.min(), values.max()) for values in field])
"""


def _row(title: str, peer: str, times: dict[str, float]) -> None:
    ratios = (f"{times[peer] / times[name]:.2f}" for name in ["mipkit", "one-job"])
    print_row(title, peer, f"{times[peer]:.2f} s", f"{times['mipkit']:.2f} s", *ratios)


def _ours(*command: str | Path, output: Path | None = None) -> dict[str, Side]:
    return {"one-job": Side([*command, "--jobs", "1"], output, (0, 1)), "mipkit": Side(command, output, (0, 1))}


def _bare_reader(setup: Setup, paths: list[Path]) -> Side:
    """It is linked to Debian's netCDF-C, which PrePARE's package brings and MipKit uses."""
    program, listing = setup.work / "read_headers", setup.work / "paths"
    library = next(Path("/usr/lib").glob("*/libnetcdf.so.*"))
    source = Path(__file__).with_name("read_headers.c")
    subprocess.run(["gcc", "-O2", "-idirafter", f"{sys.prefix}/include", source, "-o", program, library], check=True)
    listing.write_text("\0".join(map(str, paths)))
    return Side(["xargs", "-0", "-a", listing, "-P", str(CORES), "-n", str(len(paths) // (2 * CORES) + 1), program])


def copies(setup: Setup) -> tuple[Path, list[Path]]:
    """The real CMIP6 files, in as many folders as make 3,000 files."""
    folder, real = setup.work / "copies", sorted((setup.real / "cmip6").rglob("*.nc"))
    shutil.rmtree(folder, ignore_errors=True)
    for copy in range(-(-3000 // len(real))):
        shutil.copytree(setup.real / "cmip6", folder / str(copy), copy_function=shutil.copyfile)
    return folder, sorted(folder.rglob("*.nc"))


def headers(setup: Setup) -> None:
    folder, paths = copies(setup)
    sides = _ours(setup.mipkit, "check", folder, "--tables", setup.tables, "--format", "json", "--quiet")
    prepare = ["env", "LD_PRELOAD=libuuid.so.1", "/usr/bin/python3", PREPARE, "--table-path", str(setup.tables)]

    # One PrePARE grows by megabytes for each file until it is killed, so each core starts a new one for each batch.
    batches = setup.work / "batches"
    batches.write_text("\0".join(map(str, sorted(folder.iterdir()))))
    each = ["sh", "-c", '"$@" || true', "sh", *prepare, "--max-processes", "1", "--hide-progress"]
    peer = Side(["xargs", "-0", "-a", batches, "-P", str(CORES), "-n", str(COPIES_PER_BATCH), *each])

    times = medians({"PrePARE": peer, "netCDF-C": _bare_reader(setup, paths), **sides}, setup)
    scanned = re.findall(r"Number of files scanned: (\d+)", (setup.work / "PrePARE.log").read_text(errors="replace"))
    assert sum(map(int, scanned)) == len(paths)
    assert json.loads((setup.work / "mipkit.log").read_text())["summary"]["files"] == len(paths)
    for name in ["PrePARE", "netCDF-C"]:
        _row(f"`check`, {len(paths):,} files", name, times)
    shutil.rmtree(folder)


def archive(setup: Setup) -> tuple[Path, list[Path]]:
    """Four members of the daily workload, about 1 GB."""
    folder = setup.work / "archive"
    shutil.rmtree(folder, ignore_errors=True)
    with rewriting.prepared(rewriting.WORKLOADS["daily"], setup) as sides:
        command = list(sides["mipkit"].command)
        recipe = Path(command[2])
        for member in range(1, 5):
            recipe.write_text(json.dumps(json.loads(recipe.read_text()) | {"realization_index": member}))
            subprocess.run([*command[:-1], folder, "--quiet"], check=True, capture_output=True)
    return folder, sorted(folder.rglob("*.nc"))


def values(setup: Setup) -> None:
    folder, paths = archive(setup)
    sides = _ours(setup.mipkit, "check", folder, "--data", "--tables", setup.tables)
    times = medians({"netCDF4-python": Side([sys.executable, "-c", READ_VALUES, *paths]), **sides}, setup)
    _row("`check --data`", "netCDF4-python", times)
    shutil.rmtree(folder)


def mapfile(setup: Setup) -> None:
    folder, paths = archive(setup)
    output = setup.work / "mapfiles"
    sides = _ours(setup.mipkit, "mapfile", folder, "--out", output, "--tables", setup.tables, output=output)
    times = medians({"sha256sum": Side(["sha256sum", *paths]), **sides}, setup)
    written = "".join(path.read_text() for path in output.rglob("*.map"))
    assert all(line.split()[0] in written for line in (setup.work / "sha256sum.log").read_text().splitlines())
    _row("`mapfile`", "sha256sum", times)
    shutil.rmtree(folder)
