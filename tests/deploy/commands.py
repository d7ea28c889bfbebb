"""Runs other programs, and waits for conditions."""

import os
import socket
import subprocess
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Self

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "target"
PHIPACK = TARGET / "debug/phipack"
KUBERNETES_PROGRAMS = TARGET / "kubernetes/bin"
PATIENCE_SECONDS = 300


def run(
    *command: str | Path, stdin: bytes = b"", cwd: Path = ROOT, environment: Mapping[str, str] = {}
) -> bytes:
    """Gives the command's standard output, and fails with all that it said unless it exits 0."""
    env = {**os.environ, **environment}
    done = subprocess.run(
        command, input=stdin, cwd=cwd, env=env, capture_output=True, timeout=1800, check=False
    )
    said = (done.stdout[-4000:] + done.stderr[-4000:]).decode(errors="replace")
    assert done.returncode == 0, f"{command} exited {done.returncode}:\n{said}"
    return done.stdout


def succeeds(*command: str | Path, cwd: Path = ROOT, environment: Mapping[str, str] = {}) -> bool:
    env = {**os.environ, **environment}
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, check=False)
    return done.returncode == 0


def docker(*arguments: str | Path, stdin: bytes = b"") -> str:
    return run("docker", *arguments, stdin=stdin).decode().strip()


def wait_until(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.2)


def free_ports(count: int) -> int:
    """The first of so many ports in a row that nothing listens on."""

    def is_free(port: int) -> bool:
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                return False
        return True

    return next(it for it in range(20000, 30000) if all(map(is_free, range(it, it + count))))


class Daemons:
    """Processes that run and log in one folder, and are killed at the end of a `with`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.processes: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        names = list(self.processes)
        for name in reversed(names):
            self.end(name)
        for name in names:
            print(f"--- {name}", *self.log(name).splitlines()[-8:], sep="\n")

    def start(self, name: str, *command: str | Path) -> subprocess.Popen[bytes]:
        with (self.folder / f"{name}.log").open("w") as log:
            self.processes[name] = subprocess.Popen(
                command, cwd=self.folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )
        return self.processes[name]

    def end(self, name: str) -> None:
        process = self.processes.pop(name)
        process.kill()
        process.wait()

    def log(self, name: str) -> str:
        return (self.folder / f"{name}.log").read_text(errors="replace")

    def check(self) -> None:
        for name, process in self.processes.items():
            assert process.poll() is None, f"{name} has ended:\n{self.log(name)[-4000:]}"
