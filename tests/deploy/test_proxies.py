"""Workers and watchers behind a real nginx with its defaults, and Python's urllib under TLS."""

import json
import re
import sys

import manual
import pytest
from commands import PATIENCE_SECONDS, PHIPACK, Daemons, free_ports, run, succeeds, wait_until
from manifests import INSTANCE

NGINX = """
daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
    {servers}
}}
"""
GRAINS = {
    "container": {"base": [[0, 0], [40, 0], [40, 40], [0, 40]]},
    "objects": [{"id": "grain", "shape": "sphere", "radius": 1, "count": 50000}],
}
QUICKLY = ("--method=paper", "--grid-step=1")
TOKEN = "--token-file=token"
TRUST = "--tls-ca=head.pem"


class Site:
    """A coordinator on the first two of five ports, and nginx on the others as the manual has it."""

    def __init__(self, folder, daemons):
        self.folder, self.daemons, self.port = folder, daemons, free_ports(5)
        (folder / "token").write_text("secret")
        (folder / "grains.json").write_text(json.dumps(GRAINS))
        certify = manual.block("openssl req", "cluster.md").replace("DNS:head", "DNS:localhost")
        run("zsh", "-fec", certify, cwd=folder)

    def coordinator(self, *arguments):
        where = ("--out=run", f"--listen=127.0.0.1:{self.port}", "--linger=unlimited", TOKEN)
        self.daemons.start("coordinator", PHIPACK, "coordinator", *arguments, *where)
        self.await_port(self.port + 1)

    def nginx(self, more=""):
        servers = manual.block("grpc_pass", "cluster.md") + manual.block("proxy_pass", "cluster.md")
        servers += "server { listen 8080; location / { proxy_pass http://127.0.0.1:7412; } }"
        ports = {"7411": 0, "7412": 1, "8443": 2, "443": 3, "8080": 4}
        servers = re.sub(r"\b\d{3,4}\b(?=[ ;])", lambda it: str(self.port + ports[it[0]]), servers)
        servers = servers.replace("listen ", "listen 127.0.0.1:")
        (self.folder / "nginx.conf").write_text(NGINX.format(servers=more + servers))
        self.daemons.start("nginx", "nginx", "-e", "stderr", "-p", self.folder, "-c", "nginx.conf")
        self.await_port(self.port + 4)

    def await_port(self, port):
        def answers():
            self.daemons.check()
            return succeeds(PHIPACK, "status", f"127.0.0.1:{port}", TOKEN, cwd=self.folder)

        wait_until(f"port {port} answers", answers)

    def worker(self):
        where = f"--coordinator=https://localhost:{self.port + 2}"
        flags = (where, TRUST, TOKEN, "--threads=1", "--exit-when-done")
        return self.daemons.start("worker", PHIPACK, "worker", *flags)

    def status(self, *arguments):
        return json.loads(run(PHIPACK, "status", "--json", TOKEN, *arguments, cwd=self.folder))


@pytest.fixture
def site(tmp_path):
    with Daemons(tmp_path) as daemons:
        yield Site(tmp_path, daemons)


def test_results_above_1_mib_pass_and_the_run_can_be_watched_by_every_way(site):
    site.coordinator("grains.json", *QUICKLY, "--evaluations=3")
    site.nginx()
    assert site.worker().wait(PATIENCE_SECONDS) == 0
    assert site.daemons.log("worker").count("joined the run") == 1
    assert "too large" not in site.daemons.log("nginx")
    for way in (
        (f"https://localhost:{site.port + 2}", TRUST),
        (f"https://localhost:{site.port + 3}", TRUST),
        (f"http://127.0.0.1:{site.port + 4}",),
    ):
        assert site.status(*way, "--save=best.json")["evaluations"] == 3
        assert len(json.loads((site.folder / "best.json").read_text())["placements"]) == 50000
        (site.folder / "best.json").unlink()


def test_a_worker_stays_in_the_run_when_nginx_retires_its_connection(site):
    site.coordinator("grains.json", *QUICKLY, "--evaluations=5")
    # By default that happens after 1000 requests.
    site.nginx("keepalive_requests 4;")
    assert site.worker().wait(PATIENCE_SECONDS) == 0
    assert site.daemons.log("worker").count("joined the run") == 1


def test_a_lower_limit_on_requests_is_named(site):
    site.coordinator("grains.json", *QUICKLY, "--evaluations=1")
    site.nginx("client_max_body_size 100k;")
    site.worker()
    wait_until("the worker complains", lambda: "trying again" in site.daemons.log("worker"))
    assert "client_max_body_size" in site.daemons.log("worker")


def test_urllib_watches_the_tls_port(site):
    site.coordinator(INSTANCE, "--tls-cert=head.pem", "--tls-key=head.key")
    # With no context of the caller's, urllib tells the server that it speaks only HTTP/1.1.
    program = manual.block("urllib", "cluster.md").replace("head:7411", f"localhost:{site.port}")
    watch, direct = (sys.executable, "-c", program), {"no_proxy": "localhost"}
    assert not succeeds(*watch, cwd=site.folder, environment=direct), "it lacks the certificate"
    said = run(*watch, cwd=site.folder, environment=direct | {"SSL_CERT_FILE": "head.pem"})
    assert said.split()[0] == b"running"
    assert site.status(f"127.0.0.1:{site.port + 1}")["workers_refused"] == 0
