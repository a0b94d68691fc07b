"""Measures solutions with shapely and holds `gcad report` to that. The argument is a folder of runs."""

import csv
import itertools
import json
import math
import sys
from pathlib import Path

from runs import Primitive, gcad, solutions
from shapely import box, get_parts, unary_union
from shapely.geometry.base import BaseGeometry


def shape(primitive: Primitive) -> BaseGeometry:
    x0, y0, x1, y1 = (round(side, 7) for side in primitive.rect)
    return box(x0, y0, x1, y1)


def is_corridor(primitive: Primitive) -> bool:
    return str(primitive.properties["ROOM"]).lower() == "corridor"


def rooms_of(primitives: list[Primitive]) -> list[BaseGeometry]:
    """Each Primitive with a ROOM, and the corridor as one, in the order of building."""
    spaces = [primitive for primitive in primitives if "ROOM" in primitive.properties]
    rooms = [(index, shape(p)) for index, p in enumerate(spaces) if not is_corridor(p)]
    pieces = [(index, shape(p)) for index, p in enumerate(spaces) if is_corridor(p)]
    for part in get_parts(unary_union([piece for _, piece in pieces])):
        rooms.append(
            (min(index for index, piece in pieces if part.contains(piece)), part)
        )
    return [room for _, room in sorted(rooms, key=lambda entry: entry[0])]


def agree(reported: float, measured: float) -> None:
    assert math.isclose(reported, measured, rel_tol=1e-8, abs_tol=1e-5), (
        reported,
        measured,
    )


def check(run: Path, rank: int, primitives: list[Primitive]) -> None:
    options = ["--solution", rank, "--only", "rooms,walls,parts,adjacency"]
    report = json.loads(gcad("report", run, "--json", *options))
    rooms = rooms_of(primitives)
    for row, room in zip(report["rooms"], rooms, strict=True):
        agree(row["area"], room.area)
        agree(row["perimeter"], room.length)
    for (i, first), (j, second) in itertools.permutations(enumerate(rooms), 2):
        agree(report["adjacency"]["matrix"][i][j], first.intersection(second).length)
    outer = next(row for row in report["walls"] if row["type"] == "outer")
    agree(outer["length"], unary_union(rooms).length)

    records = csv.DictReader(
        gcad("report", run, "--csv", *options).splitlines(), strict=True
    )
    areas = [
        r["value"]
        for r in records
        if (r["section"], r["quantity"]) == ("rooms", "area")
    ]
    for area, room in zip(areas, rooms, strict=True):
        agree(float(area), room.area)


def check_clashes(run: Path, primitives: list[Primitive]) -> None:
    """Free spaces may overlap each other, so there are real overlaps to find."""
    free = "(log_eq (USE FS))"
    options = ["--json", "--only", "clashes", "--clash", free, free]
    clashes = json.loads(gcad("report", run, *options))["clashes"]
    spaces = [shape(p) for p in primitives if p.properties.get("USE") == "FS"]
    overlaps = [a.intersection(b).area for a, b in itertools.combinations(spaces, 2)]
    expected = sorted(area for area in overlaps if area > 1e-3)
    assert expected
    for reported, measured in zip(
        sorted(c["area"] for c in clashes), expected, strict=True
    ):
        agree(reported, measured)


def main(folder: Path) -> None:
    count = 0
    for run in folder / "hotel.gcadrun", folder / "court.gcadrun":
        for rank, primitives in enumerate(solutions(run), start=1):
            check(run, rank, primitives)
            count += 1
    check_clashes(folder / "hotel.gcadrun", solutions(folder / "hotel.gcadrun")[0])
    print(f"shapely: the areas and contact lengths of {count} solutions agree")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
