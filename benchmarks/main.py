"""Measures MipKit beside its peers, and prints the tables of docs/performance.md."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

import checking
import rewriting
from measure import Setup, print_headings

ROOT = Path(__file__).resolve().parent.parent
PARTS = ["rewrite", "scaling", "huge-step", "sizes", "check", "check-data", "mapfile", "catalog"]


def official_tables(mipkit: Path, work: Path) -> Path:
    command: list[str | Path] = [mipkit, "tables", "install", "CMIP6"]
    environment = os.environ | {"MIPKIT_HOME": str(work / "home")}
    return Path(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout.strip())


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="by default, all")
    parser.add_argument("--workload", action="append", choices=rewriting.WORKLOADS, help="for rewrite and scaling")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--work", type=Path, default=ROOT / "artifacts" / "benchmarks", help="needs 15 GB")
    parser.add_argument("--mipkit", type=Path, default=ROOT / "artifacts" / "command" / "mipkit")
    parser.add_argument("--tables", type=Path, help="the CMIP6 tables; by default they are downloaded")
    parser.add_argument("--real", type=Path, default=ROOT.parent / "shared" / "real", help="real files, some in cmip6/")
    options = parser.parse_args()

    work, mipkit = options.work.resolve(), options.mipkit.resolve()
    work.mkdir(parents=True, exist_ok=True)
    beside = ROOT.parent / "shared" / "tables" / "CMIP6"
    tables = options.tables or (beside if beside.is_dir() else official_tables(mipkit, work))
    setup = Setup(mipkit, tables.resolve(), options.real.resolve(), work, options.repeats)
    parts, workloads = options.part or PARTS, options.workload or list(rewriting.WORKLOADS)
    if not setup.real.is_dir():
        print(f"Without real files in {setup.real}, 'sizes' and 'check' are left out: see --real.", file=sys.stderr)
        parts = [part for part in parts if part not in ["sizes", "check"]]

    if "rewrite" in parts:
        rewriting.speed(setup, workloads)
    if "scaling" in parts:
        rewriting.scaling(setup, workloads)
    if "huge-step" in parts:
        rewriting.huge_step(setup)
    if "sizes" in parts:
        rewriting.real_sizes(setup)
    rows = {"check": checking.headers, "check-data": checking.values, "mapfile": checking.mapfile}
    if rows.keys() & parts:
        print_headings("Workload", "Peer", "Peer's time", "MipKit's", "Ratio", "`--jobs 1`")
        for part in (part for part in rows if part in parts):
            rows[part](setup)
    if "catalog" in parts:
        subprocess.run([sys.executable, "-B", ROOT / "benchmarks" / "catalog.py", mipkit, work / "catalog"], check=True)


if __name__ == "__main__":
    main()
