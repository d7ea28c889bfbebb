"""The rendered manifests against a real API server, and against what it does not check."""

import shutil

import manifests as m
import pytest
import yaml

VARIANTS = {
    "plain": {},
    **{overlay: {"overlays": [overlay]} for overlay in m.OVERLAYS},
    "everything": {"overlays": m.OVERLAYS, "second": True},
}


@pytest.fixture(scope="module", params=VARIANTS)
def rendered(request, tmp_path_factory):
    return m.render(tmp_path_factory.mktemp("kustomize") / "run", **VARIANTS[request.param])


def validate(plane, rendered):
    """In a namespace with the labels of the run's own, a pod that breaks its standard is a warning."""
    for namespace in m.of_kind(rendered, "Namespace"):
        plane.kubectl("apply", "--filename=-", stdin=yaml.safe_dump(namespace).encode())
    check = ("apply", "--server-side", "--dry-run=server", "--warnings-as-errors", "--filename=-")
    said = plane.kubectl(*check, stdin=yaml.safe_dump_all(rendered).encode())
    assert said.count("serverside-applied") == len(rendered), said


def containers(pod):
    return pod["containers"] + pod.get("initContainers", [])


def awaited_by_workers(rendered: list[m.Manifest]) -> dict[str, str]:
    ((term,),) = m.pod(m.workloads(rendered)["worker"])["affinity"]["podAffinity"].values()
    return term["labelSelector"]["matchLabels"]


def test_the_cluster_takes_them(plane, rendered):
    validate(plane, rendered)


def test_it_takes_the_base_alone_but_no_misspelt_field_or_privileged_pod(plane, tmp_path):
    validate(plane, m.kustomize(m.KUBERNETES / "base"))
    for field, words in (("tolerationz", "tolerationz"), ("hostPID", "PodSecurity")):
        rendered = m.render(tmp_path / field)
        m.pod(m.workloads(rendered)["worker"])[field] = True
        with pytest.raises(AssertionError, match=words):
            validate(plane, rendered)


def test_there_is_no_default_token(tmp_path):
    shutil.copytree(m.KUBERNETES, tmp_path / "run")
    shutil.copy(m.INSTANCE, tmp_path / "run/instance.json")
    with pytest.raises(AssertionError, match="/token"):
        m.kustomize(tmp_path / "run")


def test_each_selector_finds_just_its_own_pods(rendered):
    for name, workload in m.workloads(rendered).items():
        if workload["kind"] == "Deployment":
            assert m.selected(rendered, workload["spec"]["selector"]["matchLabels"]) == {name}
    (service,) = m.of_kind(rendered, "Service")
    assert m.selected(rendered, service["spec"]["selector"]) == {"coordinator"}
    assert m.selected(rendered, awaited_by_workers(rendered)) == {"coordinator"}


def test_every_reference_leads_somewhere(rendered):
    for pod in map(m.pod, m.workloads(rendered).values()):
        for volume in pod["volumes"]:
            (source,) = volume.keys() - {"name"}
            (name,) = (it for key, it in volume[source].items() if key.lower().endswith("name"))
            m.named(rendered, source[0].upper() + source[1:], name)
        mounted = {mount["name"] for it in containers(pod) for mount in it["volumeMounts"]}
        assert mounted == {volume["name"] for volume in pod["volumes"]}
        for container in containers(pod):
            assert container["image"].startswith(("registry.example.com/phipack:", "busybox:"))
            for source in container.get("envFrom", []):
                m.named(rendered, "ConfigMap", source["configMapRef"]["name"])


def test_ports_agree_from_the_worker_to_the_coordinator(rendered):
    workloads = m.workloads(rendered)
    (coordinator,), (worker,) = (
        m.pod(workloads[name])["containers"] for name in ("coordinator", "worker")
    )
    ours, theirs = ({it["name"]: it.get("value") for it in c["env"]} for c in (coordinator, worker))
    grpc, http = (m.port_number(coordinator, name) for name in ("grpc", "http"))
    assert (ours["PHIPACK_LISTEN"], ours["PHIPACK_HTTP"]) == (f"[::]:{grpc}", f"[::]:{http}")
    (service,) = m.of_kind(rendered, "Service")
    for port in service["spec"]["ports"]:
        assert port["port"] == m.port_number(coordinator, port["targetPort"])
    assert theirs["COORDINATOR_HOST"] == service["metadata"]["name"]
    assert theirs["PHIPACK_COORDINATOR"].endswith(f"://$(COORDINATOR_HOST):{grpc}")
    assert list(theirs).index("COORDINATOR_HOST") < list(theirs).index("PHIPACK_COORDINATOR")

    expected = {("Ingress", "coordinator", "worker", grpc), ("Egress", "worker", "anyone", 53)}
    expected.add(("Egress", "worker", "coordinator", grpc))
    if "annotations" in workloads["coordinator"]["spec"]["template"]["metadata"]:
        expected.add(("Ingress", "coordinator", "another namespace", http))
    assert set(allowed_traffic(rendered)) == expected


def allowed_traffic(rendered):
    isolated = set()
    for policy in (it["spec"] for it in m.of_kind(rendered, "NetworkPolicy")):
        pods = m.selected(rendered, policy["podSelector"]["matchLabels"])
        for way, side in (("Ingress", "from"), ("Egress", "to")):
            isolated |= {(way, pod) for pod in pods if way in policy["policyTypes"]}
            for rule in policy.get(way.lower(), []):
                peers = {name for peer in rule.get(side, [{}]) for name in names(rendered, peer)}
                ports = [port["port"] for port in rule["ports"]]
                yield from ((way, a, b, port) for a in pods for b in peers for port in ports)
    assert len(isolated) == 2 * len(m.workloads(rendered))


def names(rendered, peer):
    if "podSelector" in peer:
        return m.selected(rendered, peer["podSelector"]["matchLabels"])
    return {"another namespace" if peer else "anyone"}


def test_every_container_is_confined_and_fits_a_quota(rendered):
    (namespace,) = m.of_kind(rendered, "Namespace")
    assert namespace["metadata"]["labels"]["pod-security.kubernetes.io/enforce"] == "restricted"
    for pod in map(m.pod, m.workloads(rendered).values()):
        for container in containers(pod):
            assert container["securityContext"]["readOnlyRootFilesystem"]
            for bound in ("requests", "limits"):
                assert container["resources"][bound].keys() == {"cpu", "memory"}


def test_a_second_run_shares_nothing_with_the_first(tmp_path):
    first = m.render(tmp_path / "first", overlays=m.OVERLAYS)
    second = m.render(tmp_path / "second", overlays=m.OVERLAYS, second=True)
    ours, theirs = ({(it["kind"], it["metadata"]["name"]) for it in run} for run in (first, second))
    assert ours & theirs == {("Namespace", "phipack")}
    for one, other in ((first, second), (second, first)):
        selectors = [it["spec"]["selector"] for it in m.of_kind(one, "Service")]
        selectors += [it["spec"]["selector"]["matchLabels"] for it in m.of_kind(one, "Deployment")]
        selectors.append(awaited_by_workers(one))
        for policy in (it["spec"] for it in m.of_kind(one, "NetworkPolicy")):
            rules = policy.get("ingress", []) + policy.get("egress", [])
            peers = [peer for it in rules for peer in it.get("from", []) + it.get("to", [])]
            pods = (it["podSelector"] for it in [policy, *peers] if "podSelector" in it)
            selectors += [it["matchLabels"] for it in pods]
        assert not any(m.selected(other, selector) for selector in selectors)
