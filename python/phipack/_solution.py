"""A solution: its arrays and figures, its files, its check and its picture."""

from __future__ import annotations

import html
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _native, _values
from ._errors import InputError
from ._instance import Instance

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Without `allow-same-origin`, the page cannot reach the notebook. Printing counts as a modal.
_FRAME = (
    '<iframe title="The placement in 3D" sandbox="allow-scripts allow-modals" '
    'style="width: 100%; height: 760px; border: 0" srcdoc="{}"></iframe>'
)


class Texture(NamedTuple):
    """What a bed of spheres is like inside. Shares are from 0 to 1."""

    inner_porosity: float | None
    """The share that is void away from the walls, if there are any and the bed is wide enough."""
    coordination: float
    """The mean number of contacts of the spheres that are no rattlers, walls included."""
    rattlers: float
    """The share of the spheres that their contacts cannot hold in place."""
    crystal: float
    """The share of the spheres that are in a crystal."""
    diameters: list[float | None]
    """The mean diameter in each fifth of the height, from the floor up. An empty fifth has none."""


class Estimate(NamedTuple):
    """One figure over the beds of an ensemble."""

    mean: float
    standard_error: float | None
    """The standard error of the mean, which takes two beds."""


class Violation(NamedTuple):
    """A distance that a solution does not keep."""

    body: str
    other: str
    """Another body, or a face such as "floor" or "side 1", or a rule such as "its max_load"."""
    distance: float
    """The distance as placed, which is negative where they overlap, or the mass that is allowed."""
    required: float
    """The distance that the instance requires, or the mass that there is."""


class Solution:
    """A position for each body that is in, and a size for the container. It never changes.

    It comes from `solve` or from `Solution.read`. A notebook shows it in 3D.
    """

    _inner: _native.Solution
    _instance: Instance

    def __init__(self) -> None:
        raise TypeError("a Solution comes from phipack.solve or from Solution.read")

    @staticmethod
    def _of(inner: _native.Solution, instance: Instance) -> Solution:
        solution = Solution.__new__(Solution)
        solution._inner, solution._instance = inner, instance
        return solution

    @staticmethod
    def read(path: _values.Path, instance: Instance) -> Solution:
        """Reads a solution's JSON, or a table of id, x, y and z. It need not be feasible."""
        inner = _values.of_class("instance", instance, Instance)._inner
        return Solution._of(_native.Solution.read(_values.path("path", path), inner), instance)

    @property
    def instance(self) -> Instance:
        """What was packed."""
        return self._instance

    @cached_property
    def ids(self) -> list[str]:
        """The name of each body that is in, such as "bead#7"."""
        return self._inner.ids()

    @cached_property
    def positions(self) -> NDArray[np.float64]:
        """A row of x, y and z for the centre of each of `ids`. It is read-only."""
        return _array(self._inner.positions()).reshape(-1, 3)

    @cached_property
    def radii(self) -> NDArray[np.float64]:
        """The radius of each of `ids`, or half of a box's lesser side in plan. It is read-only."""
        return _array(self._inner.radii())

    @cached_property
    def turned(self) -> list[bool]:
        """Whether each of `ids` has a quarter turn, which only a box or a lying body can have."""
        return self._inner.turned()

    @property
    def link_length(self) -> float | None:
        """The weighted length of the links in plan, if there are any and their bodies are in."""
        return self._inner.link_length()

    @cached_property
    def containers(self) -> list[int]:
        """The container of each of `ids`, from 1."""
        return self._inner.containers()

    @property
    def container_count(self) -> int | None:
        """How many containers hold a body, if the instance gives a count of them."""
        return self._inner.container_count()

    @property
    def bounds(self) -> NDArray[np.float64]:
        """The lowest and the highest corner of the box around the container, as two rows."""
        return _array(self._inner.bounds()).reshape(2, 3)

    @property
    def height(self) -> float:
        """The height of the ceiling."""
        return self._inner.height()

    @property
    def length(self) -> float | None:
        """The container's length, if the instance minimises that."""
        return self._inner.length()

    @property
    def scale(self) -> float | None:
        """The container's scale, if the instance minimises its base or its size."""
        return self._inner.scale()

    @property
    def value(self) -> float | None:
        """What the bodies that are in are worth, if the container has a given size."""
        return self._inner.value()

    @property
    def left_out(self) -> list[str]:
        """The names of the counted bodies that found no room in a container of given size."""
        return self._inner.left_out()

    @property
    def density(self) -> float:
        """The share of the container that the bodies fill."""
        return self._inner.density()

    @property
    def porosity(self) -> float:
        """The share of the container that is void."""
        return 1.0 - self.density

    @cached_property
    def texture(self) -> Texture | None:
        """The figures of a bed, if it has at least 100 bodies and all are spheres."""
        return None if self._figures is None else Texture(*self._figures[:5])

    @property
    def hold(self) -> str | None:
        """For a bed with a texture: "jammed", "resting" under its weight, or else "loose"."""
        return None if self._figures is None else self._figures[5]

    @cached_property
    def _figures(self) -> tuple[float | None, float, float, float, list[float | None], str] | None:
        return self._inner.texture()

    @cached_property
    def beds(self) -> list[Solution]:
        """The beds that `solve` has made for its `seeds`."""
        return [Solution._of(bed, self._instance) for bed in self._inner.beds()]

    @property
    def ensemble(self) -> dict[str, Estimate]:
        """The figures of two or more `beds`, by name: "density", "porosity" and the texture's."""
        return {name: Estimate(*fields) for name, fields in self._inner.ensemble()}

    @cached_property
    def curves(self) -> dict[str, NDArray[np.float64]]:
        """Rows of x and y for each curve of the report, if it has a `texture`.

        The names are "pair_correlation", "wall_porosity", "passing" and "asked_passing".
        """
        return {name: _array(points).reshape(-1, 2) for name, points in self._inner.curves()}

    def voxels(self, resolution: float = 20) -> NDArray[np.uint8]:
        """A read-only grid over `bounds`, with so many voxels to the mean diameter.

        Its axes are z, y and x. A voxel is 0 for void, 1 for solid, and 2 outside the container.
        """
        import numpy as np

        shape, voxels = self._inner.voxels(_values.number("resolution", resolution))
        return np.frombuffer(voxels, dtype=np.uint8).reshape(shape)

    @property
    def stopped(self) -> str | None:
        """Why its search ended, such as "time", "target", "all_placed" or "interrupted"."""
        return self._inner.stopped()

    def export(self, path: _values.Path) -> None:
        """Writes the format that the extension names. An infeasible solution is refused.

        The formats are .data (LAMMPS), .xyz, .xyzr, .vtk, .csv, .json, .html, .glb, .stl, .dxf,
        .svg, and .npy and .tif for `voxels`.
        """
        self._inner.export(_values.path("path", path))

    def __repr__(self) -> str:
        return f"<Solution: {self._inner}>"

    def _repr_html_(self) -> str | None:
        try:
            return _FRAME.format(html.escape(self._inner.to_html()))
        except InputError:
            # An infeasible one has no report, so the notebook shows its line of text.
            return None

    def __getstate__(self) -> dict[str, Any]:
        return {"instance": self._instance, "json": self._inner.to_json(), "beds": self.beds}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._instance = state["instance"]
        self._inner = _native.Solution.from_json(state["json"], self._instance._inner)
        self.__dict__["beds"] = state.get("beds", [])


def check(solution: Solution) -> list[Violation]:
    """The distances that are short by more than 1e-9 of the largest radius, worst first.

    A feasible solution has none. The check stops when it has found 100,000.
    """
    inner = _values.of_class("solution", solution, Solution)._inner
    return [Violation(*fields) for fields in inner.check()]


def _array(numbers: bytes) -> NDArray[np.float64]:
    # The command is in this package too, and must not wait for numpy and its threads to start.
    import numpy as np

    return np.frombuffer(numbers, dtype=np.float64)
