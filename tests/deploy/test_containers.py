"""The image, and real containers that are run from the rendered manifests."""

import contextlib
import errno
import io
import json
import os
import signal
import socket
import tarfile
from functools import partial

import manifests as m
from commands import docker, run, succeeds, wait_until
from pods import exit_code, inspect

# A short lease, so that a worker that is cut off is soon missed.
SETTINGS = [
    "PHIPACK_SEED=11",
    "PHIPACK_SEARCHES=2",
    "PHIPACK_LEASE=3s",
    "PHIPACK_EVALUATIONS=1000000",
]


def status(container, source="http://127.0.0.1:7412"):
    return json.loads(docker("exec", container, "phipack", "status", "--json", source))


def await_work(coordinator, workers):
    wait_until(f"{workers} workers", lambda: status(coordinator)["workers"] == workers)
    before = status(coordinator)["evaluations"]
    wait_until("the search moves on", lambda: status(coordinator)["evaluations"] > before + 3)


def fetch(files):
    """The run's solution, from an archive like that of `manage fetch`."""
    packed = run("docker", "exec", files, "sh", "-c", "cd /data && tar -c run/*")
    with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        assert {"run/report.html", "run/checkpoint"} <= set(archive.getnames())
        return json.load(archive.extractfile("run/solution.json"))


def set_limit(node, evaluations):
    """As after applying other settings."""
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
    node.manifests = m.render(tmp_path / "run", settings=SETTINGS)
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
        # The kernel sometimes fails to freeze a busy container at the first try.
        wait_until("a worker is paused", partial(succeeds, "docker", "pause", worker))
    coordinator = node.start("coordinator")
    assert node.address(coordinator) != old_address
    assert status(coordinator)["evaluations"] == saved
    for worker in workers:
        docker("unpause", worker)

    assert exit_code(coordinator) == 0
    expected = solve("--seed=11", "--searches=2", f"--evaluations={limit}")
    assert fetch(files)["placements"] == expected
    # One that hears of the end is enough to end the workers' Job.
    wait_until("a worker ends", lambda: any(not inspect(it)["State"]["Running"] for it in workers))
    assert {inspect(worker)["State"]["ExitCode"] for worker in workers} == {0}


def test_the_pods_serve_ipv6_too(node, tmp_path):
    node.manifests = m.render(tmp_path / "run", settings=["PHIPACK_EVALUATIONS=2"])
    coordinator = node.start("coordinator")
    assert status(coordinator, "http://[::1]:7412")["state"] == "running"
    work = ("phipack", "worker", "--coordinator=http://[::1]:7411", "--threads=1")
    docker("exec", "--detach", coordinator, *work)
    assert exit_code(coordinator) == 0
    probe = (f"--network=container:{node.start('worker')}", node.busybox)
    assert docker("run", "--rm", *probe, "wget", "-qO-", "http://[::1]:7412/healthz") == "ok"


def test_every_address_means_ipv4_on_a_kernel_without_ipv6(node, tmp_path):
    no_ipv6 = {
        "names": ["socket"],
        "args": [{"index": 0, "op": "SCMP_CMP_EQ", "value": int(socket.AF_INET6)}],
        "action": "SCMP_ACT_ERRNO",
        "errnoRet": errno.EAFNOSUPPORT,
    }
    kernel = tmp_path / "kernel.json"
    kernel.write_text(json.dumps({"defaultAction": "SCMP_ACT_ALLOW", "syscalls": [no_ipv6]}))
    name = f"{node.network}-ipv4"
    options = (f"--name={name}", f"--network={node.network}", f"--security-opt=seccomp={kernel}")
    work = ("worker", "--coordinator=127.0.0.1:1", "--health=[::]:7412")
    docker("run", "--detach", *options, node.phipack, *work)
    node.containers.append(name)
    wait_until("it answers", lambda: node.get(name, 7412, "/healthz"))
    assert "http://0.0.0.0:7412" in run("sh", "-c", f"docker logs {name} 2>&1").decode()
