"""The `posetbench` command, and the worker processes that play bundled strategies and plugins."""

import os
import signal
import sys

from . import _native

# A worker loads only the native module, so it starts quickly and from any installation.
_WORKER = """\
import sys
sys.path.append(sys.argv[1])
import _native
sys.exit(_native.command(["posetbench", sys.argv[2]]))
"""


def allow_workers() -> None:
    script = os.path.abspath(sys.argv[0] if sys.argv else "")
    if os.path.basename(script) != "posetbench":
        script = os.path.join(os.path.dirname(sys.executable or ""), "posetbench")
    if sys.executable:
        folder = os.path.dirname(os.path.abspath(__file__))
        _native.install([sys.executable, "-I", "-S", "-c", _WORKER, folder], script)


def main() -> None:
    # The command minds signals itself, and its children must not inherit Python's habits.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    sys.exit(_native.command(["posetbench", *sys.argv[1:]]))
