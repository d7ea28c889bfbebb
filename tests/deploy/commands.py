"""Runs other programs, and waits for conditions."""

import subprocess
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "target"
PATIENCE_SECONDS = 300


def run(*command: str | Path, stdin: bytes = b"", cwd: Path = ROOT, timeout: int = 1800) -> bytes:
    """Gives the command's standard output, and fails with all that it said unless it exits 0."""
    done = subprocess.run(
        command, input=stdin, cwd=cwd, capture_output=True, timeout=timeout, check=False
    )
    said = (done.stdout[-4000:] + done.stderr[-4000:]).decode(errors="replace")
    assert done.returncode == 0, f"{command} exited {done.returncode}:\n{said}"
    return done.stdout


def succeeds(*command: str) -> bool:
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def docker(*arguments: str | Path, stdin: bytes = b"") -> str:
    return run("docker", *arguments, stdin=stdin).decode().strip()


def wait_until(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.2)
