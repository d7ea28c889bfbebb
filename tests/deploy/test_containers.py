"""The image, and real containers that are run from the rendered manifests."""

import contextlib
import io
import json
import os
import signal
import tarfile

import manifests as m
import pytest
from commands import docker, run, succeeds, wait_until
from pods import Node, exit_code, inspect

# A short lease, so that a worker that is cut off is soon missed.
SETTINGS = ["PHIPACK_SEED=11", "PHIPACK_SEARCHES=2", "PHIPACK_LEASE=3s"]
ENDLESS = [*SETTINGS, "PHIPACK_TIME=unlimited"]


@pytest.fixture
def node(image, busybox):
    node = Node([], image, busybox)
    yield node
    node.close()


def status(container, source="http://127.0.0.1:7412"):
    return json.loads(docker("exec", container, "phipack", "status", "--json", source))


def await_work(coordinator, workers):
    wait_until(f"{workers} workers", lambda: status(coordinator)["workers"] == workers)
    before = status(coordinator)["evaluations"]
    wait_until("the search moves on", lambda: status(coordinator)["evaluations"] > before + 3)


def fetch(files):
    """The run's solution, from the archive that the manual's command gives."""
    packed = run("docker", "exec", files, "sh", "-c", "cd /data && tar -c run/*")
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        assert {"run/report.html", "run/checkpoint"} <= set(archive.getnames())
        return json.load(archive.extractfile("run/solution.json"))


def set_limit(node, evaluations):
    """As after deleting the Job and applying other settings."""
    (source,) = m.pod(m.workloads(node.manifests)["coordinator"])["containers"][0]["envFrom"]
    settings = m.named(node.manifests, "ConfigMap", source["configMapRef"]["name"])
    settings["data"]["PHIPACK_EVALUATIONS"] = str(evaluations)


def test_the_image_is_small_unprivileged_and_runs_the_binary_as_pid_1(node, image):
    details = inspect(image)
    assert details["Config"]["User"] == "65532:65532"
    assert details["Config"]["Entrypoint"] == ["/usr/local/bin/phipack"]
    name = f"{node.network}-version"
    node.containers.append(name)
    version = docker("run", f"--name={name}", "--read-only", "--network=none", image, "--version")
    assert version.startswith("phipack ")
    with tarfile.open(fileobj=io.BytesIO(run("docker", "export", name))) as files:
        assert details["Size"] - files.getmember("usr/local/bin/phipack").size < 10e6


def test_as_pid_1_it_stops_even_while_it_reads_its_input(node, tmp_path):
    os.mkfifo(tmp_path / "slow.json")
    name = f"{node.network}-reader"
    options = (f"--name={name}", "--network=none", f"--volume={tmp_path}/slow.json:/slow.json")
    docker("run", "--detach", *options, node.phipack, "solve", "/slow.json")
    node.containers.append(name)
    writers = []

    def is_reading():
        with contextlib.suppress(OSError):
            writers.append(os.open(tmp_path / "slow.json", os.O_WRONLY | os.O_NONBLOCK))
        return writers

    wait_until("it has opened the instance", is_reading)
    docker("stop", "-t", "60", name)
    os.close(writers[0])
    assert exit_code(name) == 128 + signal.SIGTERM


def test_a_run_survives_scaling_a_partition_and_a_new_coordinator(node, solve, tmp_path):
    # Only a run under a limit on evaluations gives the same placement on any fleet.
    node.manifests = m.render(tmp_path / "run", settings=[*ENDLESS, "PHIPACK_EVALUATIONS=1000000"])
    workers = [node.start("worker")]
    coordinator = node.start("coordinator")
    await_work(coordinator, workers=1)
    workers += [node.start("worker"), node.start("worker")]
    await_work(coordinator, workers=3)
    assert status(coordinator)["threads"] == 6

    docker("network", "disconnect", node.network, workers[0])
    await_work(coordinator, workers=2)
    docker("network", "connect", node.network, workers[0])
    await_work(coordinator, workers=3)

    old_address = node.address(coordinator)
    docker("kill", coordinator)
    # This one takes the address that has just become free.
    files = node.start("files")
    # The limit was out of reach, so that the run could not end early. Now it is a little ahead.
    shared = ("run", "--rm", "--network=none", f"--volumes-from={files}", node.phipack)
    saved = json.loads(docker(*shared, "status", "--json", "/data/run"))["evaluations"]
    assert saved > 0
    limit = max(saved, fetch(files)["evaluations"]) + 20
    set_limit(node, limit)
    for worker in workers:
        docker("pause", worker)
    coordinator = node.start("coordinator")
    assert node.address(coordinator) != old_address
    assert status(coordinator)["evaluations"] == saved
    for worker in workers:
        docker("unpause", worker)

    assert exit_code(coordinator) == 0
    expected = solve("--seed=11", "--searches=2", f"--evaluations={limit}")
    assert fetch(files)["placements"] == expected
    for worker in workers:
        assert inspect(worker)["State"]["Running"]
        docker("stop", worker)
        assert exit_code(worker) == 0


def test_all_overlays_together_and_an_eviction(node, tmp_path):
    node.manifests = m.render(tmp_path / "run", overlays=m.OVERLAYS, settings=ENDLESS)
    job = m.workloads(node.manifests)["coordinator"]["spec"]
    upload = node.start("coordinator", init=True)
    send = ("exec", "--interactive", upload)
    docker(*send, "sh", "-c", "cat > /data/part", stdin=m.INSTANCE.read_bytes())
    succeeds("docker", *send, "mv", "/data/part", "/data/instance.json")
    assert exit_code(upload) == 0

    coordinator, worker = node.start("coordinator"), node.start("worker")
    await_work(coordinator, workers=1)
    assert "PHIPACK_COORDINATOR=https://" in " ".join(inspect(worker)["Config"]["Env"])
    notes = job["template"]["metadata"]["annotations"]
    metrics = node.get(coordinator, notes["prometheus.io/port"], notes["prometheus.io/path"])
    assert "phipack_" in metrics
    assert node.get(coordinator, 7412, "/status") is None, "it needs the token"

    before = status(coordinator)
    docker("stop", coordinator)
    assert action(job, exit_code(coordinator)) == "Ignore"
    assert exit_code(node.start("coordinator", init=True)) == 0
    coordinator = node.start("coordinator")
    assert status(coordinator)["evaluations"] >= before["evaluations"]
    assert status(coordinator)["height"] <= before["height"]
    await_work(coordinator, workers=1)


def action(job, code):
    """What the Job does about a pod that exits with this code."""
    rules = job["podFailurePolicy"]["rules"]
    (rule,) = (it for it in rules if code in it.get("onExitCodes", {}).get("values", []))
    return rule["action"]
