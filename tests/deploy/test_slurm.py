"""The sbatch script, with the real binary. Small scripts stand in for srun and scontrol."""

import contextlib
import json
import os
import signal
import socket
import subprocess

import pytest
from commands import PATIENCE_SECONDS, ROOT, TARGET, run, succeeds, wait_until
from manifests import INSTANCE

PHIPACK = str(TARGET / "debug/phipack")
STAND_INS = {
    "srun": 'while [ "${1#--}" != "$1" ]; do shift; done; exec "$@"',
    "scontrol": 'echo "$@" >> scontrol.log',
}


def free_ports():
    """The first of two ports in a row that nothing listens on."""
    for port in range(20000, 30000, 2):
        with socket.socket() as first, socket.socket() as second:
            try:
                first.bind(("127.0.0.1", port))
                second.bind(("127.0.0.1", port + 1))
            except OSError:
                continue
            return port
    raise AssertionError("no port is free")


@pytest.fixture
def sbatch(tmp_path):
    for name, script in STAND_INS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    jobs = []

    def submit(*flags):
        environment = {
            "PATH": f"{tmp_path}:{os.environ['PATH']}",
            "SLURM_JOB_ID": "42",
            "SLURM_CPUS_PER_TASK": "1",
            "PHIPACK": PHIPACK,
            "PHIPACK_HOST": "127.0.0.1",
            "PHIPACK_BIND": "127.0.0.1",
            "PHIPACK_PORT": str(free_ports()),
        }
        command = ["bash", ROOT / "deploy/slurm/phipack.sbatch", INSTANCE, "my run", *flags]
        jobs.append(subprocess.Popen(command, cwd=tmp_path, env=environment, process_group=0))
        return jobs[-1]

    yield submit
    for job in jobs:
        end_allocation(job)


def end_allocation(job):
    """Slurm ends whatever a job leaves behind."""
    with contextlib.suppress(ProcessLookupError):
        os.killpg(job.pid, signal.SIGKILL)
    job.wait()


def test_a_job_requeues_itself_before_its_wall_time_and_resumes(sbatch, tmp_path):
    folder = tmp_path / "my run"

    def saved():
        status = (PHIPACK, "status", "--json", str(folder))
        return json.loads(run(*status))["evaluations"] if succeeds(*status) else 0

    first = sbatch("--searches=1")
    wait_until("some work is saved", saved)
    first.send_signal(signal.SIGUSR1)
    assert first.wait(PATIENCE_SECONDS) == 75
    end_allocation(first)
    assert (folder / "token").stat().st_mode & 0o077 == 0

    limit = saved() + 5
    assert sbatch(f"--evaluations={limit}", "--linger=0").wait(PATIENCE_SECONDS) == 0
    assert saved() == limit
    run(PHIPACK, "check", INSTANCE, folder / "solution.json")
    assert (tmp_path / "scontrol.log").read_text() == "requeue 42\n"


def test_bad_input_fails_the_job_for_good(sbatch, tmp_path):
    assert sbatch("--searches=0").wait(PATIENCE_SECONDS) == 2
    assert not (tmp_path / "scontrol.log").exists()
