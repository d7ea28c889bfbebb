"""A real Kubernetes control plane on loopback. `.ci/run` installs its programs."""

import http.client
import json
import secrets
import ssl
from pathlib import Path
from typing import Any

import yaml
from commands import KUBERNETES_PROGRAMS, Daemons, free_ports, run, succeeds, wait_until

KUBECTL = KUBERNETES_PROGRAMS / "kubectl"


class ControlPlane:
    def __init__(self, folder: Path, daemons: Daemons) -> None:
        self.folder, self.daemons = folder, daemons
        self.port = free_ports(3)
        self.token = secrets.token_hex(16)
        self.config = folder / "kubeconfig"
        self.certificate = folder / "certificates/apiserver.crt"
        self.environment = {"KUBECONFIG": str(self.config), "KUBECACHEDIR": str(folder / "cache")}
        self._start_store_and_api()
        self._write_config()
        self._await("get", "--raw=/readyz")
        self.trust = ssl.create_default_context(cafile=self.certificate)
        self._start_controllers()
        self._await("get", "serviceaccount", "default")

    def kubectl(self, *arguments: str | Path, stdin: bytes = b"") -> str:
        return run(KUBECTL, *arguments, stdin=stdin, environment=self.environment).decode()

    def create(self, *manifests: dict[str, Any]) -> None:
        self.kubectl("create", "--filename=-", stdin=yaml.safe_dump_all(manifests).encode())

    def request(self, method: str, path: str, body: object = None) -> Any:
        """Costs far less than kubectl. Gives None for an object that is not there, or no longer."""
        kind = "application/strategic-merge-patch+json" if method == "PATCH" else "application/json"
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": kind}
        connection = http.client.HTTPSConnection("127.0.0.1", self.port, context=self.trust)
        try:
            connection.request(method, path, None if body is None else json.dumps(body), headers)
            answer = connection.getresponse()
            contents = json.load(answer)
        finally:
            connection.close()
        assert answer.status < 300 or answer.status == 404, contents
        return None if answer.status == 404 else contents

    def _start(self, program: str, **flags: object) -> None:
        spelt = (f"--{name.replace('_', '-')}={value}" for name, value in flags.items())
        self.daemons.start(program, KUBERNETES_PROGRAMS / program, *spelt)

    def _await(self, *question: str) -> None:
        def answers() -> bool:
            self.daemons.check()
            return succeeds(KUBECTL, *question, environment=self.environment)

        wait_until(f"the control plane answers {question}", answers)

    def _start_store_and_api(self) -> None:
        store, peer = (f"http://127.0.0.1:{self.port + step}" for step in (1, 2))
        self._start(
            "etcd",
            data_dir=self.folder / "etcd",
            listen_client_urls=store,
            advertise_client_urls=store,
            listen_peer_urls=peer,
            initial_advertise_peer_urls=peer,
            initial_cluster=f"default={peer}",
        )
        key, tokens = self.folder / "accounts.key", self.folder / "tokens"
        run("openssl", "genrsa", "-out", key, "2048")
        tokens.write_text(f"{self.token},admin,admin,system:masters\n")
        self._start(
            "kube-apiserver",
            etcd_servers=store,
            bind_address="127.0.0.1",
            advertise_address="127.0.0.1",
            secure_port=self.port,
            endpoint_reconciler_type="none",
            cert_dir=self.certificate.parent,
            token_auth_file=tokens,
            authorization_mode="RBAC",
            service_cluster_ip_range="10.96.0.0/24",
            service_account_issuer="https://127.0.0.1",
            service_account_key_file=key,
            service_account_signing_key_file=key,
        )

    def _write_config(self) -> None:
        cluster = {
            "server": f"https://127.0.0.1:{self.port}",
            "certificate-authority": str(self.certificate),
        }
        config = {
            "apiVersion": "v1",
            "kind": "Config",
            "clusters": [{"name": "test", "cluster": cluster}],
            "users": [{"name": "test", "user": {"token": self.token}}],
            "contexts": [{"name": "test", "context": {"cluster": "test", "user": "test"}}],
            "current-context": "test",
        }
        self.config.write_text(yaml.safe_dump(config))

    def _start_controllers(self) -> None:
        shared = {"kubeconfig": self.config, "secure_port": 0, "leader_elect": "false"}
        self._start("kube-scheduler", **shared)
        self._start(
            "kube-controller-manager",
            # By default a node may be silent for 50 s, and one is cleared of its pods every 10 s.
            node_monitor_grace_period="8s",
            node_monitor_period="1s",
            node_eviction_rate=10,
            flex_volume_plugin_dir=self.folder / "plugins",
            **shared,
        )
