"""The `phipack` command, in a process that is put back as a compiled program would find it."""

import os
import signal
import sys

from ._native import run_command


def main() -> None:
    # Python's handler would put Ctrl-C off until the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    # The next file to be opened would take a closed stream's number, and get what is printed.
    for stream in range(3):
        try:
            os.fstat(stream)
        except OSError:
            os.open(os.devnull, os.O_RDWR)
    run_command(["phipack", *sys.argv[1:]])


if __name__ == "__main__":
    main()
