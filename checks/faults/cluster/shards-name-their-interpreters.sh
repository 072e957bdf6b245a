#!/usr/bin/env bash
# Shards that ran under different interpreters are refused, and the message names both.
. "$(dirname "$0")/../common.sh"
run new-plugin mine --lang python
printf 'k = 2\nstrategies = [{ command = ["python3", "strategy.py"] }]\nposets = [{ family = "chain", nodes = [5, 9] }]\n' >mine/c.toml
real=$(python3 -c 'import sys; print(sys.executable)')
for shard in 0 1; do
    mkdir bin$shard; printf '#!/bin/sh\n# %s\nexec "%s" "$@"\n' $shard "$real" >bin$shard/python3; chmod +x bin$shard/python3
    PATH=$tmp/bin$shard:$PATH run run mine/c.toml --shard $shard/2 --out part$shard
done
run merge part0 part1 --out whole
refused 'bin0/python3.*bin1/python3' || wrong "the merge does not name them: $(last_line)"
right "both interpreters are named"
