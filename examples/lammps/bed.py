"""From a sieve table to LAMMPS: a random packing of sand in a periodic cube.

Run `python bed.py`, and then `lmp -in bed.in` in the same folder.
"""

from pathlib import Path

import phipack

sand = phipack.powder(Path(__file__).parents[1] / "sand.csv", count=2000, periodic="xyz")
print(sand)

# Another seed gives another packing of the same grains.
bed = phipack.solve(sand, method="random", seed=1, time=5)
print(bed)
print(f"The cube's side is {bed.height:.4f} {sand.unit}, and its porosity is {bed.porosity:.4f}.")
if texture := bed.texture:
    print(f"The bed is {bed.hold}.")
    print(f"A grain has {texture.coordination:.2f} contacts, and {texture.rattlers:.0%} rattle.")

bed.export("bed.data")
