"""The commands that the manual gives, so that the tests run those and no others."""

import re
import textwrap
from collections.abc import Mapping
from pathlib import Path

from commands import ROOT, run


def block(words: str, page: str = "deploy.md") -> str:
    """The first indented block that has these words."""
    blocks = re.findall(r"(?:^    .*\n)+", (ROOT / "docs" / page).read_text(), flags=re.MULTILINE)
    found = [it for it in blocks if words in it]
    assert found, f"{page} has no command with {words!r}"
    return textwrap.dedent(found[0])


def follow(
    words: str, folder: Path, page: str = "deploy.md", environment: Mapping[str, str] = {}
) -> str:
    """Runs a block in zsh, which splits words otherwise than the shells that most people try."""
    return run("zsh", "-fec", block(words, page), cwd=folder, environment=environment).decode()


def stand_in_checkout(folder: Path) -> None:
    """Makes the folder look like a checkout, as far as the manual's commands can tell."""
    folder.mkdir(exist_ok=True)
    for name in ("deploy", "examples"):
        (folder / name).symlink_to(ROOT / name)
