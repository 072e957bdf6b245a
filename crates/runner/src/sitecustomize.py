"""Notes each file that a Python program reads or looks for, from the interpreter's start.

posetbench puts this on PYTHONPATH, and `trace.rs` reads the notes and defines their letters.
"""

from __future__ import annotations

import os
import stat
import sys

# Importing `typing` would slow every start.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

_HERE = os.path.dirname(__file__)
# A strategy reports the files of its modules, and this is not one of its own.
del __file__
_stat, _lstat = os.stat, os.lstat
_notes = os.open(os.path.join(_HERE, "trace"), os.O_WRONLY | os.O_APPEND)
_noted: set[tuple[str, str]] = set()
_installed = [own for own in sys.path if own.endswith(("site-packages", "dist-packages", ".zip"))]
_python = [os.__file__, sys.executable, os.path.realpath(sys.executable)]
_skipped = [
    *map(os.path.dirname, filter(None, _python)),
    "/dev",
    "/proc",
    "/sys",
    _HERE,
    *_installed,
]
"""Folders whose files are no inputs: Python's, the system's, and those that the program made."""


def _note(letters: str, given: object) -> None:
    """`letters` has one letter for a file, one for a folder and one for a path that is missing."""
    try:
        path = os.path.abspath(os.fsdecode(given))  # type: ignore[arg-type]
        if (letters, path) in _noted:
            return
        _noted.add((letters, path))
        if any(f"{path}/".startswith(f"{folder}/") for folder in _skipped):
            return
        letter = letters[_kind(path)]
        # Python looks at each folder on the way to its own.
        if letter != "-" and not (letter == "d" and any(own.startswith(path) for own in _python)):
            os.write(_notes, os.fsencode(f"{letter}{path}\0"))
    except (TypeError, ValueError, OSError):
        pass


def _kind(path: str) -> int:
    try:
        mode = _stat(path).st_mode
    except OSError:
        return 2
    if not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
        raise ValueError("a pipe or a device is no input")
    return int(stat.S_ISDIR(mode))


def _opened(path: Any, flags: int) -> None:
    if flags & (os.O_TRUNC | os.O_EXCL):
        _note("n-n", path)
    elif flags & os.O_APPEND or flags & os.O_ACCMODE == os.O_WRONLY:
        _note("w-w", path)
    elif isinstance(path, str) and path.endswith(".pyc"):
        try:
            source = sys.modules["_frozen_importlib_external"].source_from_cache(path)
        except ValueError:
            source = path
        _note("r-m", source)
    else:
        _note("r-m", path)


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if event == "open":
        _opened(arguments[0], arguments[2])
    elif event in ("sqlite3.connect", "ctypes.dlopen"):
        _note("r-m", arguments[0])
    elif event in ("subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "os.spawn"):
        os.write(_notes, b"x\0")
    elif event == "import":
        # Only the import of a compiled module names its file.
        _note("r--", arguments[1])
    elif event == "os.mkdir" and not isinstance(arguments[0], int):
        _note("-ww", arguments[0])
        if _kind(arguments[0]) == 2:
            _skipped.append(os.path.abspath(os.fsdecode(arguments[0])))
    elif event in ("os.listdir", "os.scandir"):
        # An import lists whole folders, but depends only on the names that `_Finder` notes.
        caller = sys._getframe().f_back
        if not (caller and caller.f_code.co_filename.startswith("<frozen importlib")):
            _note("-la", "." if arguments[0] is None else arguments[0])


class _Finder:
    """Finds nothing, but notes where a module of this name could appear."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None = None, target: object = None) -> None:
        if name.partition(".")[0] not in getattr(sys, "stdlib_module_names", ()):
            for folder in sys.path if path is None else path:
                for ending in ("", ".py"):
                    _note("--a", os.path.join(folder, name.rpartition(".")[2] + ending))

    @staticmethod
    def invalidate_caches() -> None:
        pass


class _Watched:
    """Looking at a file raises no audit event. As a function, this would bind to a class."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        for able in (os.supports_fd, os.supports_dir_fd, os.supports_follow_symlinks):
            if function in able:
                able.add(self)

    def __call__(self, path: Any, *arguments: Any, **keys: Any) -> Any:
        if keys.get("dir_fd") is None:
            _note("fda", path)
        return self._function(path, *arguments, **keys)

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "_function"), name)


def _hand_over() -> None:
    """Runs the `sitecustomize` that this one hides."""
    sys.path[:] = [own for own in sys.path if own != _HERE]
    own = sys.modules.pop(__name__)
    try:
        __import__(__name__)
    except ModuleNotFoundError as error:
        if error.name != __name__:
            raise
    finally:
        sys.modules.setdefault(__name__, own)
        sys.modules["_posetbench_trace"] = own


os.write(_notes, b"p\0")
for _name in ("stat", "lstat", "access"):
    setattr(os, _name, _Watched(getattr(os, _name)))
sys.addaudithook(_audit)
_hand_over()
sys.meta_path.insert(0, _Finder)
