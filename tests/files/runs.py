"""The real binary, and what a run's JSON says that its exports must hold."""

import json
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
BINARY = ROOT / "target/debug/phipack"


def phipack(*arguments: object) -> str:
    command = [str(BINARY), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@dataclass
class Body:
    name: str
    row: int
    position: tuple[float, float, float]
    radius: float
    length: float
    top: float
    bottom: float

    @property
    def bounds(self) -> list[list[float]]:
        (x, y, z), radius, half = self.position, self.radius, self.length / 2
        low = [x - radius, y - radius, z - half - self.bottom]
        return [low, [x + radius, y + radius, z + half + self.top]]

    @property
    def volume(self) -> float:
        caps = sum(cap * (3 * self.radius**2 + cap**2) / 6 for cap in (self.top, self.bottom))
        return math.pi * (self.radius**2 * self.length + caps)


class Run:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.report = (folder / "report.html").as_uri()
        instance = json.loads((folder / "instance.json").read_bytes())
        solution = json.loads((folder / "solution.json").read_bytes())
        self.base: list[list[float]] = instance["container"]["base"]
        self.height: float = solution["height"]
        self.bodies: list[Body] = []  # The round ones.
        placements = iter(solution["placements"])
        for number, row in enumerate(instance["objects"], 1):
            if row["shape"] == "box":
                for _ in range(row.get("count", 1)):
                    next(placements)
                continue
            cap = 0 if row["shape"] == "cylinder" else row["radius"]
            caps = row.get("cap_top", cap), row.get("cap_bottom", cap)
            sizes = row["radius"], row.get("length", 0), *caps
            for _ in range(row.get("count", 1)):
                at = next(placements)
                self.bodies.append(Body(at["id"], number, (at["x"], at["y"], at["z"]), *sizes))

    def export(self, extension: str) -> Path:
        path = self.folder / f"export.{extension}"
        phipack("export", self.folder, "--to", path)
        return path
