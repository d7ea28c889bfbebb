"""The search."""

from __future__ import annotations

import math
from collections.abc import Callable
from datetime import timedelta

from . import _native, _values
from ._errors import InputError, flags_as_arguments, warn
from ._instance import Instance
from ._solution import Solution


def solve(
    instance: Instance,
    *,
    time: float | timedelta | None = None,
    evaluations: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    seeds: int | None = None,
    method: str | None = None,
    threads: int | None = None,
    start: Solution | _values.Path | None = None,
    out: _values.Path | None = None,
    on_best: Callable[[Solution], object] | None = None,
) -> Solution:
    """Searches for the best placement, as `phipack solve` does. The solution is feasible.

    Other Python threads run meanwhile. Ctrl-C, or a notebook's stop button, ends the search and
    returns the best solution so far, whose `stopped` is then "interrupted".

    Args:
        instance: What to pack.
        time: Stop after so many seconds, which may be `math.inf`. With no limit on time or
            evaluations, the search takes 30 seconds.
        evaluations: Stop after so many tasks. The result then depends only on the instance, the
            method and the seed.
        target: Stop on reaching this height, or the length, scale or link length that is sought.
        seed: The random seed. The default is 1.
        seeds: Make so many beds, by the method "random" or "poured". The solution is the first,
            and has all as its `beds` and their figures as its `ensemble`.
        method: How placements are found, by a name that `--method` takes. The default, "hybrid",
            seeks the densest. "random", "dense-random" and "poured" give disordered beds.
        threads: How many threads compute. The default is one for each core.
        start: An earlier solution or its file. It may be infeasible or of another instance, since
            bodies are matched by their names. The search never ends worse than a feasible one.
        out: A folder for checkpoints and results. A run that is already there is resumed.
        on_best: Called on this thread with each new best solution, at most 20 times a second. It
            may raise `StopIteration` to end the search. Any other exception ends it too, and is
            raised by `solve`.
    """
    inner = _values.of_class("instance", instance, Instance)._inner
    if isinstance(time, timedelta):
        time = time.total_seconds()
    if target is not None and inner.is_fill() and not instance.to_dict().get("links"):
        raise InputError("target: has no meaning for a container of given size without links")
    if target is not None and not 0 < _values.number("target", target) < math.inf:
        raise InputError(f"target: must be a finite number above 0, not {target}")
    if on_best is not None and not callable(on_best):
        raise TypeError(f"on_best: expected a function, not {type(on_best).__name__}")

    def whole(name: str, value: object, least: int, most: int) -> int | None:
        return None if value is None else _values.whole(name, value, least, most)

    is_file = start is not None and not isinstance(start, Solution)
    arguments = {
        "time": None if time is None else _values.number("time", time),
        "evaluations": whole("evaluations", evaluations, 1, 2**53),
        "target": target,
        "seed": whole("seed", seed, 0, 2**64 - 1),
        "seeds": whole("seeds", seeds, 1, 2**32 - 1),
        "method": None if method is None else _values.of_class("method", method, str),
        "threads": whole("threads", threads, 1, 4096),
        "start": start._inner if isinstance(start, Solution) else None,
        "start_file": _values.path("start", start) if is_file else None,
        "out": None if out is None else _values.path("out", out),
        "on_best": None if on_best is None else lambda best: on_best(Solution._of(best, instance)),
    }
    with flags_as_arguments():
        best, is_interrupted = _native.solve(inner, arguments)
    if is_interrupted:
        warn("the search was interrupted, so this is its best solution so far")
    solution = Solution._of(best, instance)
    if seeds is not None and len(solution.beds) < seeds:
        warn(f"only {len(solution.beds)} of {seeds} beds were made before the search stopped")
    return solution
