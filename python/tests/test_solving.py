import json
import math
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from datetime import timedelta
from functools import partial
from pathlib import Path

import numpy as np
import phipack
import pytest


def test_the_placement_is_the_commands(instance, command):
    for method in "hybrid", "paper", "random", "dense-random":
        flags = "--evaluations", "6", "--seed", "5", "--method", method, "--out", method
        subprocess.run([command, "solve", "beads.json", *flags], check=True)
        theirs = json.loads(Path(method, "solution.json").read_text())
        ours = phipack.solve(instance, evaluations=6, seed=np.uint8(5), method=method, threads=1)
        assert ours.ids == [row["id"] for row in theirs["placements"]]
        assert ours.positions.tolist() == [[row[c] for c in "xyz"] for row in theirs["placements"]]
        assert (ours.height, ours.density) == (theirs["height"], theirs["density"])


def test_each_limit_ends_the_search(instance):
    assert phipack.solve(instance, time=timedelta(0)).stopped == "time"
    assert phipack.solve(instance, evaluations=2e0).stopped == "evaluations"
    assert phipack.solve(instance, time=math.inf, target=np.float32(50)).stopped == "target"


def test_on_best_gets_ever_better_solutions_and_at_last_the_result(instance, capsys):
    seen = []
    solution = phipack.solve(instance, evaluations=30, on_best=seen.append)
    heights = [solution.height for solution in seen]
    assert heights == sorted(set(heights), reverse=True)
    assert np.array_equal(seen[-1].positions, solution.positions)
    solution = phipack.solve(instance, evaluations=1, on_best=print)
    figures = f"height {solution.height:.7g}, density {solution.density:.2%}, after "
    assert capsys.readouterr().out.splitlines()[-1].startswith(f"<Solution: 32 bodies, {figures}")


@pytest.mark.parametrize("limit", [{"time": math.inf}, {"time": 0}])
def test_an_exception_in_on_best_is_raised_and_the_folder_keeps_the_work(instance, limit):
    with pytest.raises(ZeroDivisionError) as raised:
        phipack.solve(instance, on_best=lambda _: 1 / 0, out="run", **limit)
    assert raised.traceback[-1].path == Path(__file__)
    assert phipack.check(phipack.Solution.read("run/solution.json", instance)) == []


@pytest.mark.parametrize("exception", [StopIteration, KeyboardInterrupt])
def test_on_best_can_end_the_search(instance, exception):
    def stop(_):
        raise exception

    assert phipack.solve(instance, time=math.inf, on_best=stop).stopped == "interrupted"


def test_other_threads_run_and_ctrl_c_gives_the_best_so_far(instance, caplog):
    """Only the other thread can end this search, once the search has gone on without Python."""
    seen = []

    def interrupt():
        while not (seen and Path("run/solution.json").exists()):
            time.sleep(0.1)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    solution = phipack.solve(instance, time=math.inf, on_best=seen.append, out="run")
    assert (solution.stopped, phipack.check(solution)) == ("interrupted", [])
    assert solution.height <= seen[-1].height
    assert "interrupted" in caplog.text


def test_the_gil_is_free_even_if_no_python_code_is_called(instance):
    interrupter = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    interrupter.start()
    assert phipack.solve(instance, time=60).stopped == "interrupted"


def test_a_handler_that_exits_is_obeyed(instance):
    earlier = signal.signal(signal.SIGUSR1, lambda *_: sys.exit(3))
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGUSR1)).start()
    with pytest.raises(SystemExit, match="3"):
        phipack.solve(instance, time=math.inf)
    signal.signal(signal.SIGUSR1, earlier)


def test_searches_run_in_threads_and_in_processes(instance):
    search = partial(phipack.solve, evaluations=3, threads=1)
    alone = search(instance)
    for kind in ThreadPoolExecutor, ProcessPoolExecutor:
        with kind(2) as pool:
            for solution in pool.map(search, [instance] * 2):
                assert np.array_equal(solution.positions, alone.positions)
                assert solution.stopped == "evaluations"


def test_a_start_is_never_lost_and_may_lack_bodies(instance, beads, caplog):
    good = phipack.solve(instance, evaluations=20)
    good.export("good.csv")
    assert phipack.solve(instance, evaluations=1).height > good.height
    for start in good, Path("good.csv"):
        assert phipack.solve(instance, evaluations=1, start=start).height <= good.height + 1e-12
    assert caplog.messages == []
    beads["objects"][1]["count"] = 22
    assert len(phipack.solve(phipack.Instance(beads), evaluations=1, start=good).ids) == 34
    assert 'the start lacks 2 × "small", which were put in' in caplog.messages


def test_a_folder_is_resumed_by_its_own_run_only(instance):
    phipack.solve(instance, evaluations=2, seed=4, out=Path("run"))
    resumed = phipack.solve(instance, evaluations=5, out="run")
    assert resumed.height == phipack.solve(instance, evaluations=5, seed=4).height
    with pytest.raises(phipack.InputError, match="with seed=4, not 5.* another out="):
        phipack.solve(instance, seed=5, out="run")


@pytest.mark.parametrize(
    ("name", "value", "kind"),
    [
        ("time", -1, ValueError),
        ("time", math.nan, ValueError),
        ("time", "2s", TypeError),
        ("evaluations", 0, ValueError),
        ("target", math.inf, ValueError),
        ("seed", -1, ValueError),
        ("seed", 1.5, ValueError),
        ("seed", math.nan, ValueError),
        ("threads", True, TypeError),
        ("method", "best", ValueError),
        ("method", 1, TypeError),
        ("start", np.zeros((32, 3)), TypeError),
        ("on_best", "print", TypeError),
    ],
)
def test_a_wrong_argument_is_named(instance, name, value, kind):
    with pytest.raises(kind, match=f"^{name}: "):
        phipack.solve(instance, **{name: value})
