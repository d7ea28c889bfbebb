"""A real Slurm cluster of three nodes, in a network of its own that has only loopback."""

import secrets
from pathlib import Path

from commands import Daemons, run, succeeds, wait_until

NODES = ("n1", "n2", "n3")
CONFIG = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
# A job that is requeued is held until its credentials have expired.
AuthInfo=socket={folder}/munge,cred_expire=10
StateSaveLocation={folder}
SlurmctldPidFile={folder}/controller.pid
SlurmdPidFile={folder}/%n.pid
SlurmdSpoolDir={folder}/%n
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
NodeName=n[1-3] NodeHostname=localhost NodeAddr=127.0.0.1 Port=[7001-7003] CPUs=1
PartitionName=all Nodes=ALL Default=YES
"""


class Slurm:
    def __init__(self, folder: Path, daemons: Daemons) -> None:
        self.daemons = daemons
        (folder / "slurm.conf").write_text(CONFIG.format(folder=folder))
        (folder / "key").write_bytes(secrets.token_bytes(32))
        # Slurm resolves no IPv4 address on a machine whose only one is 127.0.0.1.
        loopback = "ip link set lo up && ip address add 127.0.0.2/8 dev lo"
        hold = f"{loopback} && hostname localhost && : >{folder}/up && exec sleep infinity"
        network = daemons.start("network", "unshare", "--net", "--uts", "sh", "-c", hold)
        wait_until("the network is up", (folder / "up").exists)
        self.inside = ("nsenter", "--net", "--uts", f"--target={network.pid}")
        self.inside_with_config = (*self.inside, "env", f"SLURM_CONF={folder}/slurm.conf")
        files = {"socket": "munge", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
        flags = (f"--{flag}={folder / name}" for flag, name in files.items())
        self._start("munge", "munged", "--foreground", "--force", *flags)
        wait_until("munge listens", (folder / "munge").exists)
        self._start("controller", "slurmctld", "-D")
        for node in NODES:
            (folder / node).mkdir()
            # All of a node's processes end with the first, as when it loses power.
            isolated = ("unshare", "--pid", "--kill-child", "--mount-proc")
            self._start(node, *isolated, "bash", "-c", f"slurmd -D -N {node} & wait")
        wait_until("all nodes are idle", self._is_idle)

    def run(self, *command: str | Path, cwd: Path = Path("/")) -> str:
        return run(*self.inside_with_config, *command, cwd=cwd).decode().strip()

    def succeeds(self, *command: str | Path) -> bool:
        return succeeds(*self.inside_with_config, *command)

    def job(self, job: str) -> dict[str, str]:
        words = self.run("scontrol", "show", "job", "--oneliner", job).split()
        return dict(word.split("=", 1) for word in words if "=" in word)

    def lose(self, node: str) -> None:
        self.daemons.end(node)
        # Slurm would come to this by itself after its SlurmdTimeout.
        self.run("scontrol", "update", f"NodeName={node}", "State=DOWN", "Reason=lost")

    def _start(self, name: str, *command: str) -> None:
        self.daemons.start(name, *self.inside_with_config, *command)

    def _is_idle(self) -> bool:
        self.daemons.check()
        states = ("sinfo", "--noheader", "--Node", "--format=%T")
        return self.succeeds(*states) and self.run(*states).split() == ["idle"] * len(NODES)
