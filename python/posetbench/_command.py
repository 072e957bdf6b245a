"""Running the binary, and calling Python functions for it.

A function may be a closure in a notebook, which no other process could load. So its command is a
relay, which hands its own pipes to this process, and a fork of this process then plays on them.
"""

from __future__ import annotations

import json
import os
import selectors
import signal
import socket
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from importlib import metadata
from pathlib import Path
from typing import NoReturn

from .strategy import Choose, run

# The path of a socket may have only about 100 bytes, so both ends name it from its folder. A
# notebook's own folder must not change, even for a moment, so another process binds it.
_BIND = 'import socket; socket.socket(fileno=0).bind("relay")'
_RELAY = """\
import json, os, socket, sys
line = socket.socket(socket.AF_UNIX)
os.chdir(sys.argv[1])
line.connect("relay")
socket.send_fds(line, [json.dumps(sys.argv[2:]).encode()], [0, 1, 2])
sys.exit(line.recv(1) != b"0")
"""


class PosetbenchError(ValueError):
    """Bad input, with the command's message; or the traceback of a function that was played."""


def name_of(function: object) -> str:
    return str(getattr(function, "__name__", type(function).__name__)).strip("<>")


def _program() -> Path:
    for file in metadata.files("posetbench") or ():
        if file.name == "posetbench":
            return Path(str(file.locate()))
    raise PosetbenchError("the posetbench command is missing; install the package again")


class Command:
    """One run of the binary, with `folder` for its scratch files."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._functions: list[tuple[Callable[[list[str]], None], str]] = []
        self._forks: list[int] = []
        self.status = 0

    def strategy(self, choose: Choose) -> list[str]:
        """A command that plays a function."""
        name = name_of(choose)
        if any(taken == f"strategy {name}" for _, taken in self._functions):
            name = f"{name}-{len(self._functions) + 1}"
        return self.relay(lambda _: run(choose, name=name), f"strategy {name}")

    def relay(self, function: Callable[[list[str]], None], what: str) -> list[str]:
        """A command that passes its further words on. It is new each time, so nothing is reused."""
        self._functions.append((function, what))
        address = [str(self._folder), str(len(self._functions) - 1)]
        return [sys.executable, "-I", "-S", "-c", _RELAY, *address]

    def run(self, *words: str) -> str:
        """Returns what it printed. Its warnings become Python's."""
        out, err = self._folder / "stdout", self._folder / "stderr"
        # Unlike `select`, this takes a descriptor of any number.
        knocks = selectors.PollSelector()
        with socket.socket(socket.AF_UNIX) as door, out.open("wb") as o, err.open("wb") as e:
            if self._functions:
                bind = [sys.executable, "-I", "-S", "-c", _BIND]
                subprocess.run(bind, stdin=door.fileno(), cwd=self._folder, check=True)
                door.listen()
                knocks.register(door, selectors.EVENT_READ)
            command = [str(_program()), *words]
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=o, stderr=e)
            try:
                while self._functions and process.poll() is None:
                    if knocks.select(0.02):
                        self._fork(door.accept()[0])
                    self._raise_if_one_failed()
                self.status = status = process.wait()
                self._raise_if_one_failed()
            finally:
                process.kill()
                process.wait()
                for fork in self._forks:
                    os.kill(fork, signal.SIGKILL)
                    os.waitpid(fork, 0)
        said = err.read_text("utf-8").replace(f"{self._folder}{os.sep}", "")
        # Status 1 without an error means that some cell failed, which its row says.
        if status not in (0, 1) or status and "\nerror: " in f"\n{said}":
            raise PosetbenchError(said.strip() or f"posetbench ended with status {status}")
        for line in said.splitlines():
            if line.startswith(("warning: ", "note: ")):
                warnings.warn(line.partition(": ")[2], stacklevel=3)
        return out.read_text("utf-8")

    def _raise_if_one_failed(self) -> None:
        if (self._folder / "traceback").exists():
            raise PosetbenchError((self._folder / "traceback").read_text("utf-8"))

    def _fork(self, line: socket.socket) -> None:
        with line, warnings.catch_warnings():
            words, pipes, _, _ = socket.recv_fds(line, 1 << 16, 3)
            # Python warns of forking beside other threads, and every notebook has some.
            warnings.simplefilter("ignore", DeprecationWarning)
            if pipes and (fork := os.fork()):
                self._forks.append(fork)
            elif pipes:
                self._call(json.loads(words), line, pipes)
        for pipe in pipes:
            os.close(pipe)

    def _call(self, words: list[str], line: socket.socket, pipes: list[int]) -> NoReturn:
        function, what = self._functions[int(words[0])]

        def end_with_the_relay() -> None:
            line.recv(1)
            os._exit(1)

        try:
            threading.Thread(target=end_with_the_relay, daemon=True).start()
            for number, pipe in enumerate(pipes):
                os.dup2(pipe, number)
            sys.stdin = os.fdopen(0, closefd=False)
            sys.stdout = sys.stderr = os.fdopen(2, "w", 1, closefd=False)
            function(words[1:])
        except Exception:
            own = self._folder / f"traceback-{os.getpid()}"
            own.write_text(f"the {what} failed:\n{traceback.format_exc()}", "utf-8")
            own.replace(self._folder / "traceback")
        else:
            # The host may have ended the relay by now, which is no fault of the function.
            line.send(b"0")
        finally:
            os._exit(1)
