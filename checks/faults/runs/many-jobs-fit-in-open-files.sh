#!/usr/bin/env bash
# `run` and `certify` finish with more jobs and strategies than the limit on open files has room for.
. "$(dirname "$0")/../common.sh"
ulimit -Sn 128 || broken "ulimit"
cat >c.toml <<'END'
k = [2, 3]
strategies = ["halving", "golden", "greedy", "poms", "descend", "top-down", "ts-igs", "exact"]
posets = [{ family = "chain", nodes = "1..=40" }]
END
for command in run certify; do
    run $command c.toml --out $command -j 32
    [ $status = 0 ] && said 'ulimit -n' || wrong "$command ends with status $status: $(last_line)"
done
right "both finish, and say that they ran fewer jobs"
