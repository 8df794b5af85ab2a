"""Every workload on the current build beside the last release."""

import json
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import catalog
import checking
import netCDF4
import numpy as np
import rewriting
from measure import Setup, Side, Usage, print_headings, print_row, usage

ROOT = Path(__file__).resolve().parent.parent
COMMIT = "71ae0144c080c9269fba9f4cd78d2e787ee16d21"
VERSION = "0.1.0"
BUILDS = ["release", "current"]

SLOWEST_RATIO = 1.10
# A ratio above this is measured for longer, since noise alone may have put it on either side of the limit.
DOUBTFUL_RATIO = 1.05
LEAST_ROUNDS = 6
LEAST_SECONDS = 4
MOST_BATCHES = 3

SCANNED_FILES = 2_000
SEARCHED_RECORDS = 100_000
VALUES_PER_READ = 4_000_000


@dataclass(frozen=True)
class Builds:
    release: Path
    current: Path

    def sides(self, arguments: Sequence[str | Path], statuses: tuple[int, ...] = (0,)) -> dict[str, Side]:
        return {
            "release": Side([self.release, *arguments], statuses=statuses),
            "current": Side([self.current, *arguments], statuses=statuses),
        }

    def writers(self, arguments: Sequence[str | Path], folder: Path) -> dict[str, Side]:
        """Each writes into the folder of its name."""
        return {
            name: replace(side, command=[*side.command, "--out", folder / name], output=folder / name)
            for name, side in self.sides(arguments).items()
        }


@dataclass(frozen=True)
class Case:
    """The same work for both builds, and the test of what their last runs gave."""

    title: str
    sides: dict[str, Side]
    verify: Callable[[], None]


def command() -> Path:
    """Builds the release from this repository's history, the first time."""
    built = ROOT / "artifacts" / f"release-{VERSION}"
    if not (built / "mipkit").exists():
        archive = subprocess.run(["git", "-C", ROOT, "archive", COMMIT], stdout=subprocess.PIPE)
        if archive.returncode != 0:
            raise SystemExit(f"error: this checkout lacks {VERSION}. Fetch its history, or pass --release-command.")
        built.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=built.parent) as source:
            subprocess.run(["tar", "-x", "-C", source], input=archive.stdout, check=True)
            subprocess.run([Path(source, "scripts", "build-command"), built], check=True)
    return built / "mipkit"


def require_same(what: str, released: object, current: object) -> None:
    if not released:
        raise SystemExit(f"error: the release gives no {what}.")
    if released != current:
        raise SystemExit(f"error: the {what} differ.\n{VERSION}: {released!s:.2000}\nNow: {current!s:.2000}")


def require_same_values(folder: Path) -> None:
    """Both builds wrote files of the same names, with the same numbers in every variable."""
    released, current = (
        sorted(path.relative_to(folder / name) for path in (folder / name).rglob("*.nc")) for name in BUILDS
    )
    require_same("files", released, current)
    for path in released:
        with netCDF4.Dataset(folder / "release" / path) as old, netCDF4.Dataset(folder / "current" / path) as new:
            old.set_auto_maskandscale(False)
            new.set_auto_maskandscale(False)
            shapes = ({name: each.shape for name, each in file.variables.items()} for file in [old, new])
            require_same(f"variables of {path}", *shapes)
            for name, variable in old.variables.items():
                for slab in _slabs(variable.shape):
                    if not np.array_equal(variable[slab], new[name][slab]):
                        raise SystemExit(f"error: the values of {name} in {path} differ from those of {VERSION}.")


def _slabs(shape: tuple[int, ...]) -> list[slice]:
    if not shape:
        return [slice(None)]
    steps = max(1, VALUES_PER_READ // int(np.prod(shape[1:])))
    return [slice(start, start + steps) for start in range(0, shape[0], steps)]


def _under_keys_of(released: object, value: object) -> object:
    """A later build may add keys, and its new rules may change a dataset's verdict."""
    if isinstance(released, dict) and isinstance(value, dict):
        return {key: _under_keys_of(old, value.get(key)) for key, old in released.items() if key != "check"}
    if isinstance(released, list) and isinstance(value, list) and len(released) == len(value):
        return list(map(_under_keys_of, released, value))
    return value


def _require_same_json(what: str, setup: Setup) -> None:
    released, current = (json.loads((setup.work / f"{name}.log").read_text()) for name in BUILDS)
    require_same(what, _under_keys_of(released, released), _under_keys_of(released, current))


def _rewrite(workload: rewriting.Workload, setup: Setup, builds: Builds) -> Iterator[Case]:
    folder = setup.work / "rewrite"
    with rewriting.prepared(workload, setup) as sides:
        _, *arguments, _, _ = sides["mipkit"].command  # Without the program, and without --out and its folder.
        yield Case(workload.title, builds.writers(arguments, folder), partial(require_same_values, folder))


def _check(title: str, folder: Path, setup: Setup, builds: Builds, *flags: str) -> Case:
    sides = builds.sides(["check", folder, *flags, "--tables", setup.tables, "--format", "json", "--quiet"], (0, 1))

    def verify() -> None:
        """The builds' rules differ, so their findings do. Both must have read every file, under the same standard."""
        reports = (json.loads((setup.work / f"{name}.log").read_text()) for name in BUILDS)
        require_same("checked files", *([(f["path"], f["standard"]) for f in report["files"]] for report in reports))

    return Case(title, sides, verify)


def _headers(setup: Setup, builds: Builds) -> Iterator[Case]:
    folder, paths = checking.copies(setup)
    yield _check(f"`check`, {len(paths):,} files", folder, setup, builds)
    shutil.rmtree(folder)


def _archive(setup: Setup, builds: Builds) -> Iterator[Case]:
    folder, _ = checking.archive(replace(setup, mipkit=builds.release))
    output = setup.work / "mapfiles"

    def verify() -> None:
        maps = ({path.name: path.read_text() for path in (output / name).rglob("*.map")} for name in BUILDS)
        require_same("mapfiles", *maps)

    yield _check("`check --data`", folder, setup, builds, "--data")
    yield Case("`mapfile`", builds.writers(["mapfile", folder, "--tables", setup.tables], output), verify)
    shutil.rmtree(folder)


def _catalog(setup: Setup, builds: Builds) -> Iterator[Case]:
    with tempfile.TemporaryDirectory(prefix="catalog-", dir=setup.work) as temporary:
        work = Path(temporary)
        tree = catalog.write_tree(catalog.write_dataset(builds.release, work), work, SCANNED_FILES)
        databases = {name: work / name / "catalog.db" for name in BUILDS}

        def on_own_database(*arguments: str | Path) -> dict[str, Side]:
            sides = builds.sides([*arguments, "--format", "json", "--quiet"])
            return {name: Side([*side.command, "--db", databases[name]]) for name, side in sides.items()}

        def verify_scan(read: int) -> None:
            for name, side in on_own_database("search", "--limit", str(SCANNED_FILES)).items():
                summary = json.loads((setup.work / f"{name}.log").read_text())
                catalog.require(f"the number of files that the {name} build read", summary["read"], read)
                usage(side, setup.work / f"{name}.log")
            _require_same_json("catalogues", setup)

        rescan = on_own_database("catalog", tree)
        scan = {name: replace(side, output=work / name) for name, side in rescan.items()}
        yield Case(f"`catalog`, {SCANNED_FILES:,} files", scan, partial(verify_scan, SCANNED_FILES))
        yield Case("The same again, unchanged", rescan, partial(verify_scan, 0))

        datasets = catalog.draw_datasets(SEARCHED_RECORDS // catalog.FILES_PER_DATASET, random.Random(1))
        large = catalog.write_catalog(builds.release, work, datasets)
        for database in databases.values():
            shutil.rmtree(database.parent)
            database.parent.mkdir()
            shutil.copyfile(large, database)
        search = on_own_database("search", "table_id=Amon", "--facets", ",".join(catalog.COUNTED))
        yield Case(f"`search`, {SEARCHED_RECORDS:,} records", search, partial(_require_same_json, "results", setup))


WORKLOADS: dict[str, Callable[[Setup, Builds], Iterator[Case]]] = {
    **{name: partial(_rewrite, workload) for name, workload in rewriting.WORKLOADS.items()},
    "check": _headers,
    "archive": _archive,
    "catalog": _catalog,
}


def _batch(case: Case, setup: Setup) -> list[dict[str, Usage]]:
    """The builds take turns at going first, since the second of a pair finds the machine in another state."""
    rounds: list[dict[str, Usage]] = []
    start = time.perf_counter()
    while len(rounds) < max(LEAST_ROUNDS, setup.repeats) or time.perf_counter() - start < LEAST_SECONDS:
        for order in [BUILDS, BUILDS[::-1]]:
            rounds.append({name: usage(case.sides[name], setup.work / f"{name}.log") for name in order})
    return rounds


def _ratio(rounds: list[dict[str, Usage]], figure: Callable[[Usage], float]) -> float:
    return statistics.median(figure(pair["current"]) / figure(pair["release"]) for pair in rounds)


def _measure(case: Case, setup: Setup) -> float:
    rounds: list[dict[str, Usage]] = []
    for _ in range(MOST_BATCHES):
        rounds += _batch(case, setup)
        ratio = _ratio(rounds, lambda run: run.seconds)
        if ratio <= DOUBTFUL_RATIO:
            break
    case.verify()
    times = (f"{statistics.median(pair[name].seconds for pair in rounds):.3f} s" for name in BUILDS)
    print_row(case.title, *times, f"{ratio:.2f}", f"{_ratio(rounds, lambda run: run.cpu):.2f}", str(len(rounds)))
    return ratio


def compare(setup: Setup, builds: Builds, names: list[str]) -> None:
    print_headings("Workload", VERSION, "Now", "Ratio", "Ratio of CPU time", "Rounds")
    ratios = {case.title: _measure(case, setup) for name in names for case in WORKLOADS[name](setup, builds)}
    slower = [title for title, ratio in ratios.items() if ratio > SLOWEST_RATIO]
    print(f"\nMore than {SLOWEST_RATIO - 1:.0%} slower than {VERSION}: {'; '.join(slower) or 'none'}.")
