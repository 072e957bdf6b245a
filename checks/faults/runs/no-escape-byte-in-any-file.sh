#!/usr/bin/env bash
# A control character in a label, a name or a message reaches no report as itself.
. "$(dirname "$0")/../common.sh"
printf 'a\033[31m b\n' >"$(printf 'p\033[1m.txt')"
printf '#!/bin/sh\nprintf "\\033[2J" >&2\n' >dies.sh
cat >c.toml <<'END'
name = "n\u001b[5m"
k = 2
strategies = [{ name = "halving", label = "h\u001b[31m" }, "exact", { command = ["sh", "dies.sh"], label = "d\u001b" }]
posets = [{ family = "file", path = "p\u001b[1m.txt" }, { family = "chain", nodes = [3, 4, 5] }]
END
run run c.toml --out out; [ -f out/report.html ] || broken "$(last_line)"
found=$(grep -rl "$(printf '\033')" out "$log" | xargs)
[ -z "$found" ] || wrong "there is an escape byte in $found"
right "no file has an escape byte"
