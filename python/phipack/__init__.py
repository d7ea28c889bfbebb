"""Packs upright spheres, cylinders and spherocylinders into the smallest or fullest container.

>>> import phipack
>>> instance = phipack.powder(d50="30um", sigma=0.3, count=500)
>>> solution = phipack.solve(instance, time=2)
>>> solution.positions.shape
(500, 3)
>>> phipack.check(solution)
[]
"""

from ._errors import InputError, RunError
from ._instance import Instance
from ._native import VERSION as _VERSION
from ._powder import Powder, powder
from ._solution import Estimate, Solution, Texture, Violation, check
from ._solving import solve

__version__: str = _VERSION
__all__ = [
    "Estimate",
    "InputError",
    "Instance",
    "Powder",
    "RunError",
    "Solution",
    "Texture",
    "Violation",
    "check",
    "powder",
    "solve",
]

# Tracebacks and pickles then use the public names, which outlast the layout of the package.
for _name in __all__:
    globals()[_name].__module__ = __name__
del _name
