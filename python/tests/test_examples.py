"""The manual's code, and the worked example with the real LAMMPS."""

import re
import runpy
import subprocess
from pathlib import Path

import pytest


def test_the_manuals_code_runs(root):
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    Path("manual.py").write_text("".join(blocks))
    names = runpy.run_path("manual.py")
    assert "1000 atoms" in Path("bed.data").read_text()
    assert names["filled"].left_out
    assert len(names["filled"].ids + names["filled"].left_out) == 80


def lammps(script):
    """The count, the porosity and the largest overlap in millimetres that it finds."""
    said = subprocess.check_output(["lmp", "-log", "none"], input=script, text=True)
    found = re.search(
        r"^(\d+) grains, porosity (\S+), largest overlap (\S+) m$", said, re.MULTILINE
    )
    return int(found[1]), float(found[2]), 1000 * float(found[3])


def test_lammps_reads_the_periodic_bed_and_finds_no_overlap(root):
    bed = runpy.run_path(root / "examples/lammps/bed.py")["bed"]
    script = (root / "examples/lammps/bed.in").read_text()
    count, porosity, overlap = lammps(script)
    assert (count, porosity) == (2000, pytest.approx(bed.porosity, abs=1e-4))
    assert overlap <= 1e-9 * bed.radii.max()

    # In a cube that is a little shorter, grains overlap across its faces, and LAMMPS must see that.
    data, cut = Path("bed.data").read_text(), 0.02
    for axis in "xyz":
        side = re.search(rf"\S+(?= {axis}lo {axis}hi)", data)
        shorter = f"{data[: side.start()]}{float(side[0]) - cut}{data[side.end() :]}"
        Path("bed.data").write_text(shorter)
        assert cut / 10 < lammps(script)[2] < 1.1 * cut
