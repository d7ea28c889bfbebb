"""The coordinator's live page in headless Chromium."""

import os
import re
import subprocess
import time

import pytest
from runs import BINARY, ROOT

TOKEN = "a-token-for-this-test"


class Cluster:
    def __init__(self, folder, token):
        self.log, self.processes = folder / "log", []
        self.environment = {k: v for k, v in os.environ.items() if not k.startswith("PHIPACK_")}
        self.environment["PHIPACK_TOKEN"] = token
        self.out = folder / "run"

    def start(self, *arguments):
        with self.log.open("a") as log:
            command = [BINARY, *arguments]
            process = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
        self.processes.append(process)

    def start_coordinator(self, instance):
        ports = ["--listen", "127.0.0.1:0", "--http", "127.0.0.1:0"]
        self.start("coordinator", ROOT / instance, "--out", self.out, "--linger", "1h", *ports)
        for _ in range(1200):
            found = re.findall(r"127\.0\.0\.1:\d+", self.log.read_text())
            if len(found) >= 2:
                self.grpc, self.url = f"http://{found[0]}", f"http://{found[1]}/"
                return
            assert self.processes[0].poll() is None, self.log.read_text()
            time.sleep(0.1)
        pytest.fail("the coordinator named no ports")

    def start_worker(self):
        self.start("worker", "--coordinator", self.grpc, "--threads", "1")


@pytest.fixture
def cluster(tmp_path, request):
    cluster = Cluster(tmp_path, getattr(request, "param", ""))
    yield cluster
    for process in cluster.processes:
        process.kill()
        process.wait()


def figure(page, name):
    return page.tab.locator(f"#figures > div:has(dt:text-is('{name}')) dd")


def test_the_page_follows_a_run(cluster, visit):
    cluster.start_coordinator("examples/stoyan-chugay-30.json")
    page = visit(cluster.url)
    figure(page, "Workers").filter(has_text=re.compile("^none")).wait_for()
    cluster.start_worker()
    figure(page, "Workers").filter(has_text=re.compile("^1")).wait_for()
    figure(page, "Rate").filter(has_text=re.compile("[1-9]")).wait_for()
    figure(page, "Height").filter(has_text=re.compile("[1-9]")).wait_for()
    cluster.processes[1].kill()
    figure(page, "Workers").filter(has_text=re.compile("^none")).wait_for()
    assert page.tab.text_content("#link") == "Live"
    whole = page.bodies().mean()
    assert whole > 0.08
    page.cut(6)
    assert 0.01 < page.bodies().mean() < 0.8 * whole
    assert page.click_a_body()


@pytest.mark.parametrize("cluster", [TOKEN], indirect=True)
def test_the_page_asks_for_the_token(cluster, visit):
    cluster.start_coordinator("tests/files/names.json")
    page = visit(cluster.url)
    page.tab.fill("#token", "a-wrong-token")
    assert not page.tab.is_visible("main")
    assert page.faults == []
    page.tab.press("#token", "Enter")
    page.tab.wait_for_selector("#token-refused")
    assert "бочка" not in page.tab.content()
    # Chromium itself logs the refusal.
    assert "401" in page.faults.pop()

    page.tab.fill("#token", TOKEN)
    page.tab.press("#token", "Enter")
    cluster.start_worker()
    page.tab.wait_for_selector("#placements bdi")
    assert page.tab.locator("#placements bdi").first.text_content() == "</script><b>"
    assert page.bodies().mean() > 0.03
    assert page.tab.locator("b").count() == 0
    assert TOKEN not in page.tab.url + page.tab.content()
