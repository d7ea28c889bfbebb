"""The wheel's command runs within Python, and must not show it. The binary is the reference."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import phipack
import pytest

pytestmark = pytest.mark.usefixtures("beads")


@pytest.fixture(params=["wheel", "binary"])
def program(request, command, root):
    return command if request.param == "wheel" else root / "target/debug/phipack"


def shell(program, line, **more):
    return subprocess.run(["bash", "-c", line, program], capture_output=True, check=False, **more)


def test_exit_codes_and_streams(program):
    assert shell(program, '"$0" --version').stdout == f"phipack {phipack.__version__}\n".encode()
    unknown = shell(program, '"$0" solve --fast')
    assert (unknown.returncode, unknown.stdout) == (2, b"")
    assert b"Usage: phipack solve" in unknown.stderr
    assert shell(program, '"$0" solve beads.json --evaluations 1 --out run').returncode == 0
    check = '"$0" check beads.json run/solution.json'
    assert shell(program, check).returncode == 0
    assert shell(program, f"{check} --min-distance 1").returncode == 1
    assert shell(program, f"{check} >/dev/full").returncode == 1


def test_standard_input_and_names_that_are_not_unicode(program):
    line = "\"$0\" solve /dev/stdin --evaluations 1 --json --out $'\\xff'"
    done = shell(program, line, input=Path("beads.json").read_bytes())
    assert json.loads(done.stdout)["bodies"] == 32
    assert os.path.exists(b"\xff/solution.json")


def test_a_broken_pipe_is_no_failure(program):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([program, "schema"], stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("closing", ["2>&-", "<&- >&- 2>&-"])
def test_closed_streams_put_no_text_into_the_runs_files(program, closing):
    line = f'"$0" solve beads.json --evaluations 2 --out run {closing}'
    assert shell(program, line).returncode == 0
    assert not any(b"packing 32" in file.read_bytes() for file in Path("run").iterdir())


def test_a_limit_on_files_ends_an_export(program):
    shell(program, '"$0" solve beads.json --evaluations 1 --out run')
    done = shell(program, 'ulimit -c 0 -f 1; exec "$0" export run --to big.stl')
    assert done.returncode == -signal.SIGXFSZ


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_search_with_its_best(program, sent):
    flags = ["--time", "unlimited", "--json", "--interrupted-exit-code", "75"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([program, "solve", "beads.json", *flags], **pipes) as process:
        assert b"packing" in process.stderr.readline()
        process.send_signal(sent)
        out, log = process.communicate()
    assert (process.returncode, json.loads(out)["stop_reason"]) == (75, "interrupted")
    assert b"Traceback" not in log


def test_ctrl_c_ends_it_at_once_while_it_reads(program):
    os.mkfifo("slow.json")
    with subprocess.Popen([program, "solve", "slow.json"], stderr=subprocess.PIPE) as process:
        with open("slow.json", "w"):
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == -signal.SIGINT
        assert process.stderr.read() == b""


def test_it_is_a_module_too_and_does_not_load_numpy():
    line = [sys.executable, "-X", "importtime", "-m", "phipack", "--help"]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    assert "Usage: phipack " in done.stdout
    assert "phipack._native" in done.stderr
    assert "numpy" not in done.stderr
