"""The command `zeroset`, which is also `python -m zeroset`."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on the arguments of this process, and returns its exit status."""
    # Python's own handler would only note the signal, and let the run go on.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(sys.argv)


if __name__ == "__main__":
    sys.argv[0] = "zeroset"
    sys.exit(main())
