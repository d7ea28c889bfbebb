"""Errors and warnings. Their texts are the command's, with its flags spelt as arguments."""

import logging
import re

# Users' text is in quotes, and is passed over.
_FLAG = re.compile(
    r'"(?:\\.|[^"\\])*"|(?<![^\s\'<|])--'
    r"(base|by|count|d10|d50|d90|decimal-mark|density|largest|method|out|periodic|seed|sigma|"
    r"smallest|start)\b(?: <[A-Z]+>| (?=hybrid|paper|random|\d))?"
)


def _as_arguments(text: str) -> str:
    return _FLAG.sub(lambda own: own[1].replace("-", "_") + "=" if own[1] else own[0], text)


class InputError(ValueError):
    """An instance, a file or an argument is wrong. The message names the object and the field."""

    def __init__(self, message: str) -> None:
        super().__init__(_as_arguments(message))


class RunError(RuntimeError):
    """The work could not be carried out, as when the disk is full or no placement was found."""

    def __init__(self, message: str) -> None:
        super().__init__(_as_arguments(message))


def warn(message: str) -> None:
    logging.getLogger("phipack").warning("%s", _as_arguments(message))
