"""Measures searches of a large catalogue beside intake-esm's, and a rescan beside the first scan.

Run it with the Python that scripts/install-peers installs: python benchmarks/catalog.py MIPKIT WORK_FOLDER
"""

import argparse
import json
import random
import shutil
import sqlite3
import statistics
import subprocess
import tempfile
import time
import urllib.parse
import urllib.request
import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import intake_esm.core
import netCDF4
import numpy as np

FILES_PER_DATASET = 10
COUNTED = ["source_id", "experiment_id", "variable_id", "member_id", "table_id", "frequency"]
TABLES = {"Amon": "mon", "Omon": "mon", "Lmon": "mon", "day": "day", "Oday": "day", "3hr": "3hr"}
ID_PARTS = [
    "mip_era",
    "activity_id",
    "institution_id",
    "source_id",
    "experiment_id",
    "member_id",
    "table_id",
    "variable_id",
    "grid_label",
]
NAME_PARTS = ["variable_id", "table_id", "source_id", "experiment_id", "member_id", "grid_label"]
EXAMPLE_RECIPE = Path(__file__).resolve().parent.parent / "examples" / "sst" / "recipe.json"

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))

Facets = dict[str, str]


def run(*command: str | Path) -> Any:
    """Runs MipKit, and returns its JSON output."""
    return json.loads(
        subprocess.run([*command, "--format", "json", "--quiet"], check=True, stdout=subprocess.PIPE).stdout
    )


def timed(action: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = action()
    return time.perf_counter() - start, result


def require(what: str, found: object, expected: object) -> None:
    if found != expected:
        raise SystemExit(f"error: {what} is {found}, not {expected}.")


def write_dataset(mipkit: Path, work: Path) -> list[Path]:
    """One compliant dataset with a file for each year."""
    axes = {
        "time": (np.arange(12 * FILES_PER_DATASET) * 30 + 15, "days since 2000-01-01"),
        "lat": (np.arange(-85, 90, 10), "degrees_north"),
        "lon": (np.arange(5, 360, 10), "degrees_east"),
    }
    with netCDF4.Dataset(work / "raw.nc", "w") as raw:
        for name, (values, units) in axes.items():
            raw.createDimension(name, len(values))
            raw.createVariable(name, "f8", (name,))[:] = values
            raw[name].units = units
        raw["time"].calendar = "360_day"
        field = raw.createVariable("sst", "f4", tuple(axes))
        field.units = "degC"
        field[:] = np.random.default_rng(1).uniform(0, 30, field.shape)
    recipe = json.loads(EXAMPLE_RECIPE.read_text())
    recipe["variables"][0] |= {"inputs": ["raw.nc"], "split_years": 1}
    (work / "recipe.json").write_text(json.dumps(recipe))
    return [
        Path(file["path"]) for file in run(mipkit, "rewrite", work / "recipe.json", "--out", work / "seed")["files"]
    ]


def write_tree(seeds: list[Path], work: Path, files: int) -> Path:
    """Copies of one dataset, each under another source_id."""
    source = json.loads(EXAMPLE_RECIPE.read_text())["source_id"]
    for number in range(files // FILES_PER_DATASET):
        renamed = f"Copy{number}-1-0"
        for seed in seeds:
            copy = work / "tree" / str(seed.relative_to(work / "seed")).replace(source, renamed)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(seed, copy)
            with netCDF4.Dataset(copy, "a") as file:
                file.setncatts({"source_id": renamed, "tracking_id": f"hdl:21.14102/{uuid.uuid4()}"})
    return work / "tree"


def measure_rescan(mipkit: Path, tree: Path, files: int, repeats: int) -> None:
    firsts, rescans = [], []
    for repeat in range(repeats):
        scan = partial(run, mipkit, "catalog", tree, "--db", tree.parent / f"scan{repeat}.db")
        (first, read), (rescan, reread) = timed(scan), timed(scan)
        require(
            "the number of files (read, read again, unchanged)",
            (read["read"], reread["read"], reread["unchanged"]),
            (files, 0, files),
        )
        firsts.append(first)
        rescans.append(rescan)
    first, rescan = statistics.median(firsts), statistics.median(rescans)
    print(f"Scan of {files:,} files: first {first:.2f} s, again {rescan:.2f} s, ratio {rescan / first:.3f}")


def draw_datasets(count: int, chance: random.Random) -> list[Facets]:
    datasets: dict[str, Facets] = {}
    while len(datasets) < count:
        source, experiment, variable = chance.randrange(60), chance.randrange(40), chance.randrange(300)
        table = list(TABLES)[variable % len(TABLES)]
        facets = {
            "project": "CMIP6",
            "standard": "CMIP6",
            "mip_era": "CMIP6",
            "activity_id": f"MIP{experiment // 4}",
            "institution_id": f"Centre{source // 2}",
            "source_id": f"Model{source}",
            "experiment_id": f"exp{experiment}",
            "member_id": f"r{chance.randint(1, 10)}i1p1f1",
            "table_id": table,
            "frequency": TABLES[table],
            "variable_id": f"var{variable}",
            "grid_label": chance.choice(["gn", "gr"]),
        }
        datasets[".".join(facets[part] for part in ID_PARTS)] = facets
    return list(datasets.values())


def records(facets: Facets) -> Iterator[tuple[str, str]]:
    """A dataset's files, as a scan stages them in the table "pending"."""
    folder = "/".join(facets[part] for part in ID_PARTS)
    placement = {
        "standard": "CMIP6",
        "dataset_id": folder.replace("/", "."),
        "version": "v20250101",
        "folder": folder,
        "subfolder": "",
        "facets": {name: [value] for name, value in facets.items()},
        "faults": [],
    }
    for year in range(1900, 1900 + 10 * FILES_PER_DATASET, 10):
        period = f"{year}01-{year + 9}12"
        path = f"/generated/{folder}/v20250101/{'_'.join(facets[part] for part in NAME_PARTS)}_{period}.nc"
        scan = {
            "stamp": {"path": path, "size": 10**8, "modified": 0},
            "placement": placement,
            "coverage": {
                "start": f"{year}-01-01T00:00:00Z",
                "end": f"{year + 9}-12-31T23:59:59Z",
                "calendar": "noleap",
            },
            "time_range": period,
            "tracking_id": f"hdl:21.14100/{uuid.uuid4()}",
            "findings": [],
            "extent": "-180,-90,180,90",
        }
        yield path, json.dumps(scan)


def write_catalog(mipkit: Path, work: Path, datasets: list[Facets]) -> Path:
    """MipKit itself publishes the staged records, indexes them and exports them."""
    database = work / "large.db"
    run(mipkit, "catalog", work / "seed", "--db", database)
    with closing(sqlite3.connect(database)) as connection, connection:
        connection.executemany(
            "INSERT INTO pending VALUES (?, ?)", (record for facets in datasets for record in records(facets))
        )
    shutil.rmtree(work / "seed")
    (work / "seed").mkdir()
    summary = run(mipkit, "catalog", work / "seed", "--db", database, "--intake", work / "esm.json")
    require("the number of records", summary["files"], len(datasets) * FILES_PER_DATASET)
    return database


@contextmanager
def serving(mipkit: Path, database: Path) -> Iterator[str]:
    """Yields the address of a server on loopback."""
    with subprocess.Popen(
        [mipkit, "serve", "--db", database, "--port", "0", "--quiet"], stdout=subprocess.PIPE, text=True
    ) as server:
        assert server.stdout is not None
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


def ask_esgf(site: str, query: Facets) -> Any:
    """Ten datasets, and the facets' counts."""
    parameters = urllib.parse.urlencode(query | {"facets": ",".join(COUNTED)})
    return json.load(DIRECT.open(f"{site}esg-search/search?{parameters}"))


def ask_stac(site: str, query: Facets) -> Any:
    """Ten items with their files. Every record lies within the box and the period."""
    body = {
        "collections": ["CMIP6"],
        "bbox": [-10, 35, 30, 70],
        "datetime": "1950-01-01T00:00:00Z/1959-12-31T23:59:59Z",
        "filter": {
            "op": "and",
            "args": [{"op": "in", "args": [{"property": f"cmip6:{facet}"}, [value]]} for facet, value in query.items()],
        },
    }
    request = urllib.request.Request(
        f"{site}stac/search", json.dumps(body).encode(), {"Content-Type": "application/json"}
    )
    return json.load(DIRECT.open(request))


def intake_counts(store: Any, query: Facets) -> dict[str, dict[str, int]]:
    found = store.search(**query).df
    return {facet: found[facet].value_counts().to_dict() for facet in COUNTED}


def measure_searches(mipkit: Path, work: Path, size: int, searches: int) -> None:
    chance = random.Random(1)
    datasets = draw_datasets(size // FILES_PER_DATASET, chance)
    database = write_catalog(mipkit, work, datasets)
    loading, store = timed(lambda: intake_esm.core.esm_datastore(work / "esm.json"))
    loading += timed(lambda: store.df)[0]
    seconds: dict[str, list[float]] = {
        "mipkit search, the whole process": [],
        "mipkit serve, ESGF's API": [],
        "mipkit serve, STAC's API": [],
        "intake-esm, once loaded": [],
    }
    with serving(mipkit, database) as site:
        for like in chance.choices(datasets, k=searches):
            query = {facet: like[facet] for facet in chance.sample(COUNTED, chance.randint(1, 3))}
            command = partial(
                run,
                mipkit,
                "search",
                "--db",
                database,
                "--facets",
                ",".join(COUNTED),
                *(f"{facet}={value}" for facet, value in query.items()),
            )
            sides = [
                timed(command),
                timed(partial(ask_esgf, site, query)),
                timed(partial(ask_stac, site, query)),
                timed(partial(intake_counts, store, query)),
            ]
            for times, (elapsed, _) in zip(seconds.values(), sides, strict=True):
                times.append(elapsed)
            printed, served, items, expected = (result for _, result in sides)
            require(
                f"the counts for {query}",
                {
                    facet: {count["value"]: count["files"] for count in counts}
                    for facet, counts in printed["facets"].items()
                },
                expected,
            )
            matching = sum(query.items() <= facets.items() for facets in datasets)
            require(f"the datasets for {query}", served["response"]["numFound"], matching)
            require(f"the items for {query}", items["numberMatched"], matching)
    print(f"{searches} searches of {size:,} file records, by one to three facets, counting {len(COUNTED)}")
    for side, times in seconds.items():
        print(f"  {side:34} median {1000 * statistics.median(times):6.1f} ms, slowest {1000 * max(times):6.1f} ms")
    print(f"  intake-esm first took {loading:.1f} s to load the catalogue")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mipkit", type=Path, help="the mipkit command")
    parser.add_argument("work", type=Path, help="a folder with 5 GB free; what is put there is removed again")
    parser.add_argument("--records", type=int, default=1_000_000, help="file records to search")
    parser.add_argument("--files", type=int, default=10_000, help="files to scan")
    parser.add_argument("--searches", type=int, default=51)
    parser.add_argument("--repeats", type=int, default=3, help="scans to take the median of")
    options = parser.parse_args()
    if (
        min(options.records, options.files) <= 0
        or options.records % FILES_PER_DATASET
        or options.files % FILES_PER_DATASET
    ):
        parser.error(f"--records and --files must be positive multiples of {FILES_PER_DATASET}")
    options.work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="catalog-", dir=options.work) as folder:
        mipkit, work = options.mipkit.resolve(), Path(folder).resolve()
        measure_rescan(
            mipkit, write_tree(write_dataset(mipkit, work), work, options.files), options.files, options.repeats
        )
        measure_searches(mipkit, work, options.records, options.searches)


if __name__ == "__main__":
    main()
