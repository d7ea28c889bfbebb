"""Errors and warnings. Their texts are the command's, with its flags spelt as arguments."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager

# Users' text is in quotes, and is passed over.
_FLAG = re.compile(r'"(?:\\.|[^"\\])*"|(?<![^\s\'<|])--([a-z][a-z0-9-]*)(?: <[A-Z]+>| (?=\d))?')


class InputError(ValueError):
    """An instance, a file or an argument is wrong. The message names the object and the field."""


class RunError(RuntimeError):
    """The work could not be carried out, as when the disk is full or no placement was found."""


def _as_arguments(text: str) -> str:
    return _FLAG.sub(lambda found: found[1].replace("-", "_") + "=" if found[1] else found[0], text)


@contextmanager
def flags_as_arguments() -> Iterator[None]:
    """For a function whose arguments are a command's flags."""
    try:
        yield
    except (InputError, RunError) as error:
        error.args = (_as_arguments(str(error)),)
        raise


def warn(message: str) -> None:
    logging.getLogger("phipack").warning("%s", _as_arguments(message))
