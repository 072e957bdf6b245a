"""`python -m posetbench` is the command."""

from ._command import main

main()
