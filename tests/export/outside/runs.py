"""Reading a saved run through the command line."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass
class Primitive:
    rect: tuple[float, float, float, float]
    ocs: tuple[float, float, float, float]
    properties: dict[str, Any]

    def point(self, x: float, y: float) -> tuple[float, float]:
        """A point of the Primitive's frame in the World, by the language's own definition."""
        mirror, direction, origin_x, origin_y = self.ocs
        along_x, along_y = [(1, 0), (0, 1), (-1, 0), (0, -1)][round(direction) - 1]
        return (
            origin_x + mirror * x * along_x - y * along_y,
            origin_y + mirror * x * along_y + y * along_x,
        )


def gcad(*arguments: object) -> str:
    command = ["gcad", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, (command, done.stderr)
    return done.stdout


def solutions(run: Path) -> list[list[Primitive]]:
    """Each kept solution as the engine gives it, which owes nothing to the drawing."""
    return [
        [
            Primitive(p["rect"], p["ocs"], dict(p["properties"]))
            for p in solution["primitives"]
        ]
        for solution in json.loads(gcad("show", run, "--json"))["solutions"]
    ]
