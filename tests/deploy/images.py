"""Builds deploy/Dockerfile on base images made from this Debian machine, so nothing is pulled."""

import os
import shutil
import subprocess
import tarfile
from collections.abc import Iterable
from pathlib import Path

from commands import ROOT, TARGET, docker, run

PATH = "ENV PATH=/rust/bin:/usr/local/bin:/usr/bin:/bin"
MERGED_FOLDERS = ("bin", "sbin", "lib", "lib64")
UNUSED = ("/usr/share/", "/usr/lib/x86_64-linux-gnu/gconv/", "/usr/lib/aarch64-linux-gnu/gconv/")


def package_files(packages: Iterable[str]) -> dict[str, Path]:
    listed = run("dpkg-query", "--listfiles", *packages).decode().splitlines()
    paths = (Path(line) for line in listed if line.startswith("/"))
    files = {path.parent.resolve() / path.name for path in paths if not path.is_dir()}
    return {
        str(path): path
        for path in files
        if os.path.lexists(path) and not str(path).startswith(UNUSED)
    }


def with_dependencies(*packages: str) -> set[str]:
    rows = run(
        "dpkg-query", "--show", "--showformat=${Package}\t${Depends},${Pre-Depends}\n"
    ).decode()
    needs = dict(row.split("\t") for row in rows.splitlines())
    found: set[str] = set()
    waiting = list(packages)
    while waiting:
        package = waiting.pop()
        if package in needs and package not in found:
            found.add(package)
            needed = needs[package].replace("|", ",").split(",")
            waiting += [entry.split()[0].split(":")[0] for entry in needed if entry.strip()]
    return found


def import_image(tag: str, files: dict[str, Path], links: dict[str, str], *changes: str) -> None:
    command = ["docker", "import", *(f"--change={change}" for change in (PATH, *changes)), "-", tag]
    links = links | {name: f"usr/{name}" for name in MERGED_FOLDERS}
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as importer,
        tarfile.open(fileobj=importer.stdin, mode="w|") as archive,
    ):
        for name, source in sorted(files.items()):
            archive.add(source, arcname=name)
        for name, target in links.items():
            link = tarfile.TarInfo(name)
            link.type, link.linkname = tarfile.SYMTYPE, target
            archive.addfile(link)
        temporary = tarfile.TarInfo("tmp")
        temporary.type, temporary.mode = tarfile.DIRTYPE, 0o1777
        archive.addfile(temporary)
    assert importer.returncode == 0, f"cannot import {tag}"


def make_busybox(tag: str) -> None:
    busybox = Path(shutil.which("busybox") or "busybox")
    applets = set(run(busybox, "--list").decode().split()) - {"busybox"}
    links = {f"usr/bin/{applet}": "busybox" for applet in applets}
    import_image(tag, {"usr/bin/busybox": busybox}, links)


def make_run_base(tag: str) -> None:
    """Like distroless/cc, it has the C libraries and no shell."""
    import_image(tag, package_files(["libc6", "libgcc-s1"]), {})


def make_build_base(tag: str) -> None:
    """Rust, a C compiler, and the downloaded crates, since the build gets no network."""
    run("cargo", "fetch", "--locked")
    rust = Path(run("rustc", "--print", "sysroot").decode().strip())
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    files = package_files(with_dependencies("gcc", "libc6-dev", "dash", "coreutils"))
    files |= {f"rust/{part}": rust / part for part in ("bin/cargo", "bin/rustc", "lib")}
    files |= {str(path): path for path in (home / "registry/cache", home / "registry/index")}
    files |= {str(path): path for path in compiled_dependencies()}
    # Cargo reuses what it has compiled only under the same paths.
    settings = {"HOME": home, "TARGET_DIR": TARGET, "NET_OFFLINE": "true", "INCREMENTAL": 0}
    changes = (f'ENV CARGO_{name}="{value}"' for name, value in settings.items())
    import_image(tag, files, {"usr/bin/cc": "gcc"}, *changes)


def compiled_dependencies() -> list[Path]:
    """What `cargo test` has left of other people's crates. It saves the build several minutes."""
    patterns = (".fingerprint/*", "build/*", "deps/*.rlib", "deps/*.so")
    paths = [path for pattern in patterns for path in TARGET.glob(f"debug/{pattern}")]
    paths += [path.with_suffix(".rmeta") for path in paths if path.suffix == ".rlib"]
    return [path for path in paths if path.exists() and "phipack" not in path.name]


def make_phipack(tag: str, profile: str) -> None:
    build_base, run_base = f"{tag}-build-base", f"{tag}-run-base"
    arguments = {"BUILD_IMAGE": build_base, "RUN_IMAGE": run_base, "PROFILE": profile}
    make_build_base(build_base)
    make_run_base(run_base)
    try:
        docker(
            *("build", "--network=none", "--force-rm", "--file", ROOT / "deploy/Dockerfile"),
            *(f"--build-arg={name}={value}" for name, value in arguments.items()),
            *("--tag", tag, ROOT),
        )
    finally:
        # The label is the Dockerfile's own, so no other project's layers are touched.
        docker("image", "prune", "--force", "--filter=label=phipack.stage=build")
        docker("rmi", build_base, run_base)
