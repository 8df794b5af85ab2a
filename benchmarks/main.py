"""Measures MipKit beside its peers and its last release, and prints the tables of docs/performance.md."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

import checking
import computing
import grib
import growth
import history
import packing
import release
import rewriting
from measure import Setup, print_headings

ROOT = Path(__file__).resolve().parent.parent
PARTS = ["rewrite", "scaling", "huge-step", "sizes", "check", "check-data", "mapfile", "catalog", "release", "growth"]
PARTS += ["cmip7", "repack", "cmor"]
PARTS += ["history", "history-growth"]
PARTS += ["computing", "computing-memory", "grib"]


def current_command() -> Path:
    """The script builds it where the sources have changed."""
    subprocess.run([ROOT / "mipkit", "--version"], check=True, stdout=sys.stderr)
    return ROOT / "artifacts" / "command" / "mipkit"


def official_tables(mipkit: Path, work: Path) -> Path:
    command: list[str | Path] = [mipkit, "tables", "install", "CMIP6"]
    environment = os.environ | {"MIPKIT_HOME": str(work / "home")}
    return Path(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout.strip())


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="by default, all")
    parser.add_argument("--workload", action="append", choices=release.WORKLOADS, help="for rewrite, scaling, release")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--work", type=Path, default=ROOT / "artifacts" / "benchmarks", help="needs 15 GB")
    parser.add_argument("--mipkit", type=Path, help="a ready command to measure; by default this checkout is built")
    parser.add_argument("--release-command", type=Path, help=f"a ready {release.VERSION}; by default it is built")
    parser.add_argument("--tables", type=Path, help="the CMIP6 tables; by default they are downloaded")
    parser.add_argument("--real", type=Path, default=ROOT.parent / "shared" / "real", help="real files, some in cmip6/")
    options = parser.parse_args()

    work, mipkit = options.work.resolve(), (options.mipkit or current_command()).resolve()
    work.mkdir(parents=True, exist_ok=True)
    beside = ROOT.parent / "shared" / "tables" / "CMIP6"
    tables = options.tables or (beside if beside.is_dir() else official_tables(mipkit, work))
    setup = Setup(mipkit, tables.resolve(), options.real.resolve(), work, options.repeats)
    parts, workloads = options.part or PARTS, options.workload or list(release.WORKLOADS)
    rewrites = [name for name in workloads if name in rewriting.WORKLOADS]
    if not setup.real.is_dir():
        print(f"Without real files in {setup.real}, 'sizes' and 'check' are left out: see --real.", file=sys.stderr)
        parts = [part for part in parts if part not in ["sizes", "check"]]
        workloads = [name for name in workloads if name != "check"]

    if "rewrite" in parts:
        rewriting.speed(setup, rewrites)
    if "cmip7" in parts:
        packing.layout(setup)
    if "repack" in parts:
        packing.repack(setup)
    if "scaling" in parts:
        rewriting.scaling(setup, rewrites)
    if "cmor" in parts:
        if options.mipkit is None:
            subprocess.run([ROOT / "mipkit", "cmor", "--flags"], check=True, stdout=subprocess.DEVNULL)
        rewriting.unchanged_script(setup, rewrites if options.workload else ["daily", "ocean", "small"])
    if "huge-step" in parts:
        rewriting.huge_step(setup)
    if "history" in parts or "history-growth" in parts:
        history.speed(setup, with_growth="history-growth" in parts)
    if "computing" in parts or "computing-memory" in parts:
        computing.measure(setup, with_growth="computing-memory" in parts)
    if "sizes" in parts:
        rewriting.real_sizes(setup)
    if "grib" in parts:
        grib.speed(setup)
    rows = {"check": checking.headers, "check-data": checking.values, "mapfile": checking.mapfile}
    if rows.keys() & parts:
        print_headings("Workload", "Peer", "Peer's time", "MipKit's", "Ratio", "`--jobs 1`")
        for part in (part for part in rows if part in parts):
            rows[part](setup)
    if "catalog" in parts:
        subprocess.run([sys.executable, "-B", ROOT / "benchmarks" / "catalog.py", mipkit, work / "catalog"], check=True)
    if "release" in parts or "growth" in parts:
        builds = release.Builds((options.release_command or release.command()).resolve(), mipkit)
        if "release" in parts:
            release.compare(setup, builds, workloads)
        if "growth" in parts:
            growth.measure(setup, builds)


if __name__ == "__main__":
    main()
