"""Derives the coastlines of the maps from Natural Earth's 1:110m land, which is in the public domain.

The input is land-110m.json of the npm package world-atlas 2.0.2, which holds that data as TopoJSON:

    python scripts/derive-coastlines.py land-110m.json > src/MipKit.Cli/Checking/Reports/Figures/coastlines.svg
"""

import json
import sys
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path

# Positions are whole tenths of a degree.
ANTIMERIDIAN = 1800

Point = tuple[int, int]


def lines(path: Path) -> Iterator[list[Point]]:
    topology = json.loads(path.read_text())
    (x_scale, y_scale), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]
    for arc in topology["arcs"]:
        xs, ys = accumulate(step[0] for step in arc), accumulate(step[1] for step in arc)
        yield [
            (round(10 * (west + x * x_scale)), round(10 * (south + y * y_scale))) for x, y in zip(xs, ys, strict=True)
        ]


def is_coast(start: Point, end: Point) -> bool:
    """Polygons are also closed along the antimeridian, and some edges cross it."""
    return not (abs(start[0]) == abs(end[0]) == ANTIMERIDIAN or abs(end[0] - start[0]) > ANTIMERIDIAN)


def drawing(line: list[Point]) -> str:
    commands = []
    reached = None
    for start, end in pairwise(line):
        if start != end and is_coast(start, end):
            commands.append(" " if start == reached else f"M{start[0]} {start[1]}l")
            commands.append(f"{end[0] - start[0]} {end[1] - start[1]}")
            reached = end
    return "".join(commands).replace(" -", "-")


if __name__ == "__main__":
    outline = "".join(drawing(line) for line in lines(Path(sys.argv[1])))
    print('<svg class="definitions" width="0" height="0" aria-hidden="true">')
    print("<!-- Made with Natural Earth (public domain): the 1:110m coastline, in tenths of a degree. -->")
    print(f'<defs><path id="coastlines" vector-effect="non-scaling-stroke" d="{outline}"/></defs></svg>')
