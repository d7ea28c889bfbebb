"""The sbatch script, on a real Slurm."""

import json
import os
import re

import pytest
from commands import PHIPACK, ROOT, Daemons, run, succeeds, wait_until
from manifests import INSTANCE
from slurm import Slurm

pytestmark = pytest.mark.skipif(os.geteuid() != 0, reason="Slurm's daemons need root")


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("slurm")
    with Daemons(folder) as daemons:
        yield Slurm(folder, daemons)


@pytest.fixture
def sbatch(slurm, tmp_path):
    def submit(*flags):
        options = ("--parsable", "--nodes=2", "--cpus-per-task=1", "--output=log")
        # With a list here, only what it names reaches the job.
        exported = f"--export=PHIPACK={PHIPACK}"
        script = (ROOT / "deploy/slurm/phipack.sbatch", INSTANCE, "my run")
        return slurm.run("sbatch", *options, exported, *script, *flags, cwd=tmp_path)

    (tmp_path / "log").touch()
    yield submit
    slurm.run("scancel", "--partition=all")
    print((tmp_path / "log").read_text()[-6000:])


def outcome(slurm, job):
    wait_until("the job ends", lambda: slurm.job(job)["JobState"] in ("COMPLETED", "FAILED"))
    return slurm.job(job)["JobState"], slurm.job(job)["ExitCode"]


def test_bad_input_fails_the_job_for_good(slurm, sbatch):
    job = sbatch("--searches=0")
    assert outcome(slurm, job) == ("FAILED", "2:0")
    assert slurm.job(job)["Restarts"] == "0"


def test_a_run_outlasts_its_allocation_and_its_first_node(slurm, sbatch, tmp_path):
    folder, log = tmp_path / "my run", tmp_path / "log"

    def saved():
        status = (PHIPACK, "status", "--json", folder)
        return json.loads(run(*status))["evaluations"] if succeeds(*status) else 0

    def await_work(restarts):
        def has_both_workers():
            assert slurm.job(job)["JobState"] not in ("COMPLETED", "FAILED", "NODE_FAIL")
            starts = log.read_text().split("watch with: ")[1:]
            return len(starts) == restarts + 1 and starts[-1].count("a worker joined") >= 2

        before = saved()
        wait_until("both workers have joined", has_both_workers)
        assert saved() >= before
        wait_until("more work is saved", lambda: saved() > before)

    job = sbatch()
    await_work(restarts=0)
    assert (folder / "token").stat().st_mode & 0o077 == 0
    watch = re.search("watch with: (.*)", log.read_text())[1]
    on_path = f"PATH={PHIPACK.parent}:{os.environ['PATH']}"
    assert "running" in slurm.run("env", on_path, "zsh", "-fc", watch, cwd=tmp_path)

    # The script asks for this signal a minute before its allocation ends.
    slurm.run("scancel", "--batch", "--signal=USR1", job)
    await_work(restarts=1)
    first = slurm.job(job)["BatchHost"]
    slurm.lose(first)
    await_work(restarts=2)
    assert slurm.job(job)["BatchHost"] != first

    slurm.run("scancel", job)
    wait_until("the job is gone", lambda: not slurm.run("squeue", "--noheader"))
    limit = saved() + 5
    assert outcome(slurm, sbatch(f"--evaluations={limit}", "--linger=2s")) == ("COMPLETED", "0:0")
    assert saved() >= limit
    run(PHIPACK, "check", INSTANCE, folder / "solution.json")
