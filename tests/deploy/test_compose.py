"""The Compose file runs a small job to its end."""

import json
import secrets
import shutil

from commands import ROOT, docker, run, succeeds
from manifests import INSTANCE
from pods import exit_code


def test_a_job_ends_as_solve_does(image, solve, tmp_path):
    folder = tmp_path / f"phipack-test-{secrets.token_hex(4)}"
    shutil.copytree(ROOT / "deploy/compose", folder)
    shutil.copy(INSTANCE, folder / "instance.json")
    settings = f"TOKEN={secrets.token_hex(32)} IMAGE={image} EVALUATIONS=30 SEED=4 HTTP_PORT="
    settings += " LINGER=15s"  # On a loaded machine, a worker may start after the run's end.
    (folder / ".env").write_text("".join(f"PHIPACK_{it}\n" for it in settings.split()))
    # A name that the project's networks lack is not asked for outside them.
    (folder / "compose.override.yaml").write_text("services: {worker: {dns: [127.0.0.1]}}")
    tool = ["docker", "compose"] if succeeds("docker", "compose", "version") else ["docker-compose"]

    def compose(*arguments):
        return run(*tool, *arguments, cwd=folder).decode().split()

    try:
        compose("up", "--detach", "--scale", "worker=2")
        containers = compose("ps", "-aq")
        assert [exit_code(container) for container in containers] == [0, 0, 0]
        (coordinator,) = compose("ps", "-aq", "coordinator")
        docker("cp", f"{coordinator}:/data/run", folder / "results")
    finally:
        print(*run(*tool, "logs", cwd=folder).decode().splitlines()[-40:], sep="\n")
        compose("down", "--volumes")
    solution = json.loads((folder / "results/solution.json").read_text())
    assert solution["placements"] == solve("--seed=4", "--evaluations=30")
