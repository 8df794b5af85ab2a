"""Records what a release stored and answered, for the tests in this folder to hold later builds to.

    python3 record_release.py CHECKOUT COMMAND

CHECKOUT is the release's source, and COMMAND the mipkit built from it. The record goes to Releases/<version>.
It needs ncgen. Run it once for each release. A record is never renewed.
"""

import hashlib
import http.client
import json
import os
import re
import shlex
import shutil
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

HERE = Path(__file__).resolve().parent

# These three are known to the tests too.
ROOT = "{root}"
URL = "{url}"
ANY_TEXT = "*"

# Reruns and catalogues know a file by its time of modification.
MODIFIED = 1_700_000_000

# Wording may change. What fix changes an attribute "to" may be a random id.
FREE_TEXTS = {
    "message", "remedy", "explanation", "title", "clause", "changes", "assumptions", "errors", "problem", "to",
}

RECIPES = {
    "cmip6": {
        "standard": "CMIP6", "experiment_id": "amip", "source_id": "Model-1", "source_type": "AGCM",
        "variant_label": "r1i1p1f1", "grid_label": "gn", "license": "Data of LAB is free.",
        "variables": [{"table": "Omon", "variable": "tos"}],
    },
    "cmip5": {
        "standard": "CMIP5", "institute_id": "LAB", "institution": "A laboratory", "model_id": "Model-1",
        "source": "Model-1 (2010)", "contact": "data@example.org", "experiment_id": "amip", "forcing": "GHG",
        "parent_experiment_id": "N/A", "realization": 1, "initialization_method": 1, "physics_version": 1,
        "variables": [{"table": "Amon", "variable": "tas"}],
    },
    "c3s": {
        "standard": "C3S-0.3", "institute_id": "lfpw", "source": "Toy-v20200101", "forecast_type": "hindcast",
        "forecast_reference_time": "YEAR-01-01T00:00:00Z", "realization": "r01i00p00", "common_grid": False,
        "variables": [{"variable": "thetaot300"}],
    },
}

# A model's run, whose first raw file ends within February and is gone when the run is continued.
RUN = {
    "mapping": {
        "$defaults": {"inputs": "<experiment_id>/*.nc", "resample": True},
        "variables": [
            {"table": "Amon", "variable": "tas", "expression": "T + 1", "units": "K", "with": {"T": {"from": "T"}}}
        ],
    },
    "amip": {"$include": "mapping.json"} | {key: text for key, text in RECIPES["cmip6"].items() if key != "variables"},
}

DAYS = """netcdf days {{
dimensions: time = UNLIMITED; lat = 2; lon = 3; ends = 2;
variables:
  double time(time); time:units = "days since 2000-01-01"; time:calendar = "360_day"; time:bounds = "time_bnds";
  double time_bnds(time, ends);
  double lat(lat); lat:units = "degrees_north";
  double lon(lon); lon:units = "degrees_east";
  float T(time, lat, lon); T:units = "K"; T:cell_methods = "time: mean";
data: lat = -45, 45; lon = 60, 180, 300; time = {times}; time_bnds = {bounds}; T = {values};
}}"""

# Each answer must stay as it is, but for new keys.
EXACT_CALLS = """
rewrite sst/recipe.json --out written --format json
rewrite station/recipe.json --out written --format json
rewrite sst/cmip6.json --out written --format json
rewrite sst/cmip5.json --out written --dataset-version v20240101 --format json
rewrite sst/c3s.json --out written --dataset-version v20240101 --format json
rewrite sst/recipe.json --out planned --dataset-version v20250101 --dry-run --format json
rewrite run/amip.json --out continued --continue --format json
rewrite run/amip.json --out selected --select Amon.ta* --dataset-version v20250101 --dry-run --format json
rewrite own-standard/recipe.json --out lakes --format json
drs tas_Amon_Model-1_amip_r1i1p1f1_gn_200001-200012.nc CMIP6.CMIP.LAB.Model-1.amip.r1i1p1f1.Amon.tas.gn --format json
drs tas_Amon_Model-1_amip_r1i1_gn_200001-200012.nc --standard CMIP6 --format json
drs --standard CMIP5 --make file variable=tas table=Amon model=M experiment_id=amip ensemble=r1i1p1 --format json
organize written --root archive --dataset-version v20250101 --carry-over --format json
organize later --root archive --dataset-version v20250101 --dry-run --format json
organize faulty --root archive --dataset-version v20250101 --format json
mapfile archive --out new-maps --format json
mapfile --verify maps --format json
mapfile archive --verify maps --format json
mapfile faulty --verify maps --format json
catalog archive --db a.db --checksums --format json
catalog archive faulty --db a.db --checksums --format json
catalog --db a.db --intake esm.json --csv all.csv --format json
search --db a.db --format json
search --db a.db variable_id=tos,pr project!=obs4MIPs --latest --format json
search --db a.db --start 2024 --end 2024-02 --text hilltop --format paths
search --db a.db --latest --format paths
search --db a.db --facets all --format json
tables list Omon --standard CMIP6 --format json
tables show Omon tos --standard CMIP6 --format json
tables search sea surface --standard CMIP6 --format json
source --name 'New Sat' --version 2.1 --year 2021 --description 'A satellite' --institution LAB --region global \
    --type satellite_blended --standard obs4MIPs-2.6 --format json
"""

# Here lists may also grow, as new rules and standards come.
OPEN_CALLS = """
check archive --data --format json
check faulty --format json
fix faulty --out mended --set contact=help@example.org --dry-run --format json
rewrite sst/recipe.json --variable tos --standard CMIP6 --out refused --format json
rules --format json
rules TIM002 --format json
tables list --format json
"""

ROUTES = """
/
/esg-search/search?format=application/solr%2Bjson&latest=true&facets=source_id,variable_id&limit=2
/esg-search/search?format=application/solr%2Bjson&type=File&project=CMIP6
/esg-search/search?format=application/solr%2Bjson&query=tos&fields=id,version&offset=1&start=1990-01-01T00:00:00Z
/esg-search/wget?project=CMIP6
/stac/collections/CMIP6/items?limit=1
/stac/search?filter=variable_id%3D%27tos%27&limit=1
/absent.nc
"""


class Workshop:
    """A folder in which the release's command runs, with a data folder of its own."""

    def __init__(self, command: Path, folder: Path) -> None:
        self.command = command
        self.folder = folder
        self.environment = {name: value for name, value in os.environ.items() if name != "MIPKIT_TABLES"}
        self.environment["MIPKIT_HOME"] = str(folder / "home")

    def run(self, arguments: list[str], check: bool = False) -> subprocess.CompletedProcess[str]:
        ran = subprocess.run(
            [self.command, *arguments], cwd=self.folder, env=self.environment, capture_output=True, text=True
        )
        if ran.returncode > (0 if check else 1):
            sys.exit(f"mipkit {shlex.join(arguments)}\n{ran.stdout}{ran.stderr}")
        return ran

    def do(self, line: str) -> str:
        return self.run(shlex.split(line), check=True).stdout

    def set_times(self) -> None:
        for path in self.folder.rglob("*"):
            os.utime(path, (MODIFIED, MODIFIED), follow_symlinks=False)

    def move_paths(self, old: str, new: str) -> None:
        """Catalogues and mapfiles hold full paths."""
        database = sqlite3.connect(self.folder / "a.db", isolation_level=None)
        database.execute("UPDATE file SET path = replace(path, ?, ?)", (old, new))
        database.execute("UPDATE document SET json = replace(json, ?, ?)", (old, new))
        database.execute("VACUUM")
        database.close()
        for mapfile in (self.folder / "maps").iterdir():
            mapfile.write_text(mapfile.read_text().replace(old, new))


def write_days(path: Path, days: range) -> None:
    text = DAYS.format(
        times=", ".join(f"{day}.5" for day in days),
        bounds=", ".join(f"{day}, {day + 1}" for day in days),
        values=", ".join(str(270 + day / 4 + cell) for day in days for cell in range(6)),
    )
    subprocess.run(["ncgen", "-o", path], input=text, text=True, check=True)


def store_run(shop: Workshop) -> None:
    raw = shop.folder / "run" / "amip"
    raw.mkdir(parents=True)
    for name, recipe in RUN.items():
        (shop.folder / "run" / f"{name}.json").write_text(json.dumps(recipe, indent=2))
    write_days(raw / "first.nc", range(45))
    shop.do("rewrite run/amip.json --out continued --dataset-version v20240101")
    (raw / "first.nc").unlink()
    write_days(raw / "second.nc", range(45, 90))


def store(shop: Workshop, checkout: Path) -> None:
    """Does what a user of the release would have done."""
    for example in ("sst", "station", "own-standard"):
        shutil.copytree(
            checkout / "examples" / example, shop.folder / example, ignore=shutil.ignore_patterns("*.py", "output")
        )
    shutil.copytree(HERE.parent / "Snapshots" / "Tables", shop.folder / "own-tables")
    shop.do("tables install CMIP6 --source own-tables")
    shop.do("tables install CMIP5 --source own-tables")
    shutil.rmtree(shop.folder / "own-tables")

    planned = shop.do("rewrite sst/recipe.json --out written --dry-run")
    year = re.findall(r"_(\d{4})01-\d{6}\.nc", planned)[0]
    spring = {"from": "sst", "inputs": ["raw_sst.nc"], "period": [f"{year}-01", f"{year}-03"]}
    for name, recipe in RECIPES.items():
        text = json.dumps(spring | recipe, indent=2).replace("YEAR", year)
        (shop.folder / "sst" / f"{name}.json").write_text(text)
    for name, months in (("summer", ("04", "06")), ("autumn", ("07", "09"))):
        period = {"period": [f"{year}-{month}" for month in months]}
        (shop.folder / "sst" / f"{name}.json").write_text(json.dumps(spring | RECIPES["cmip6"] | period, indent=2))
    store_run(shop)
    shop.set_times()

    for path in ("sst/recipe", "station/recipe", "sst/cmip6", "sst/cmip5", "sst/c3s"):
        shop.do(f"rewrite {path}.json --out written --dataset-version v20240101")
    shop.do("rewrite own-standard/recipe.json --out lakes --dataset-version v20240101")
    shop.do("organize written --root archive --dataset-version v20240101")
    shop.do("rewrite sst/summer.json --out incoming --dataset-version v20240601")
    shop.do("organize incoming --root archive --dataset-version v20240601 --carry-over")
    shutil.rmtree(shop.folder / "incoming")
    later = shop.do("rewrite sst/autumn.json --out later --dataset-version v20250101").strip()

    (shop.folder / "faulty").mkdir()
    shutil.copy(shop.folder / later, shop.folder / "faulty" / Path(later).name.replace("_gn_", "_gr_"))
    (shop.folder / "faulty" / "page.nc").write_text("<html>Not found</html>")
    shop.set_times()
    shop.do("mapfile archive --out maps")
    shop.do("catalog archive --db a.db --checksums")
    shop.do("catalog --db a.db --csv stored.csv")
    exported = shop.folder / "stored.csv"
    exported.write_text(exported.read_text().replace(str(shop.folder), ROOT))


def pack(shop: Workshop, target: Path) -> None:
    def anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        return entry.replace(uid=0, gid=0, uname="", gname="", mtime=MODIFIED, deep=False)

    shop.move_paths(str(shop.folder), ROOT)
    for path in shop.folder.rglob("*"):
        if path.is_file() and shop.folder.parent.name.encode() in path.read_bytes():
            sys.exit(f"{path} holds the path of the folder in which it was made.")
    with tarfile.open(target, "w:gz") as archive:
        for path in sorted(shop.folder.iterdir()):
            archive.add(path, path.name, filter=anonymous)


def unpack(shop: Workshop, source: Path) -> None:
    shutil.rmtree(shop.folder)
    shop.folder.mkdir()
    subprocess.run(["tar", "-xzf", source, "-C", shop.folder], check=True)
    shop.move_paths(ROOT, str(shop.folder))


def loosened(value: Any, key: str = "") -> Any:
    """The JSON with wildcards for what may change."""
    if isinstance(value, dict):
        return {name: loosened(item, name) for name, item in value.items()}
    if isinstance(value, list):
        return [loosened(item, key) for item in value]
    if isinstance(value, str) and key in FREE_TEXTS:
        return ANY_TEXT
    return value


def calls(shop: Workshop, stored: Path) -> dict[str, Any]:
    answers = {}
    for lines, may_grow in ((EXACT_CALLS, False), (OPEN_CALLS, True)):
        for line in lines.strip().splitlines():
            unpack(shop, stored)
            arguments = shlex.split(line)
            ran = shop.run(arguments)
            output = ran.stdout.replace(str(shop.folder), ROOT)
            answers[shlex.join(arguments)] = {
                "arguments": arguments,
                "status": ran.returncode,
                "listsMayGrow": may_grow,
                "output": loosened(json.loads(output)) if arguments[-1] == "json" else output.splitlines(),
            }
    return answers


def routes(shop: Workshop, stored: Path) -> dict[str, Any]:
    unpack(shop, stored)
    downloads = [
        "/" + str(path.relative_to(shop.folder / "archive"))
        for version in ("v20240101", "latest")
        for folder in sorted(shop.folder.glob(f"archive/CMIP6/**/{version}"))
        for path in sorted(folder.glob("*.nc"))
    ]
    serve = [str(shop.command), "serve", "--db", "a.db", "--port", "0", "--quiet"]
    answers = {}
    with subprocess.Popen(serve, cwd=shop.folder, env=shop.environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            address = urlsplit(server.stdout.readline().strip()).netloc
            for route in ROUTES.split() + downloads:
                connection = http.client.HTTPConnection(address)
                connection.request("GET", route)
                reply = connection.getresponse()
                body = reply.read()
                answer: dict[str, Any] = {"status": reply.status, "type": reply.headers.get_content_type()}
                if answer["type"].endswith("json"):
                    text = body.decode().replace(address, URL).replace(str(shop.folder), ROOT)
                    answer["json"] = json.loads(text)
                elif route in downloads:
                    answer["sha256"] = hashlib.sha256(body).hexdigest()
                answers[route] = answer
        finally:
            server.terminate()
    return answers


def commands(shop: Workshop, name: str = "") -> dict[str, list[str]]:
    """Each command's options, as its help spells them."""
    options, _, subcommands = shop.do(f"{name} --help").partition("\nCommands:\n")
    found = {name: re.findall(r"^  (-.*?)(?:  |$)", options, re.MULTILINE)}
    for subcommand in re.findall(r"^  ([a-z]+)", subcommands, re.MULTILINE):
        found |= commands(shop, f"{name} {subcommand}".strip())
    return found


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    checkout, command = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
    with tempfile.TemporaryDirectory() as temporary:
        shop = Workshop(command, Path(temporary).resolve() / "work")
        shop.folder.mkdir()
        release = HERE / "Releases" / shop.do("--version").split()[1]
        release.mkdir(parents=True)
        stored = release / "stored.tar.gz"
        store(shop, checkout)
        pack(shop, stored)
        records = {"calls": calls(shop, stored), "routes": routes(shop, stored), "commands": commands(shop)}
        for name, record in records.items():
            lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record.items()]
            (release / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    for shipped in checkout.glob("src/*/PublicAPI.Shipped.txt"):
        shutil.copy(shipped, release / f"{shipped.parent.name}.api.txt")


if __name__ == "__main__":
    main()
