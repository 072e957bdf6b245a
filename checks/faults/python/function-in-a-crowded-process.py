#!/usr/bin/env python3
"""A function plays as usual where TMPDIR is long, and where over 1024 files are open.

A socket's path holds at most 108 bytes, and select() takes no descriptor above 1023.
"""

import os
import resource
import tempfile

from common import compare, figures, tmp


def choose(poset, search):
    return search.candidates[-1]


expected, cases = figures(strategies=[choose]), {}
(long := tmp / ("d" * 90)).mkdir()
tempfile.tempdir = str(long)
cases["a long TMPDIR"] = figures(strategies=[choose])
tempfile.tempdir = None
resource.setrlimit(resource.RLIMIT_NOFILE, (2048, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
held = [os.open(os.devnull, os.O_RDONLY) for _ in range(1100)]
cases["1100 open files"] = figures(strategies=[choose])
compare(expected, cases)
