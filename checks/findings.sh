#!/bin/sh
# Rebuilds the pictures of reports/findings into a folder: the quick ones, or with `all` every one.
set -eu
program=$1 out=$2 part=${3:-quick} work=target/findings
mkdir -p "$out"

run() {
    "$program" run "configs/findings/$1.toml" --out "$work/$1" > /dev/null
    cp "$work/$1/views/$1"*.svg "$out"
}

# Arguments: a name, the pictures to keep, and then the words of the hunt.
hunt() {
    name=$1 pictures=$2
    shift 2
    "$program" hunt "$@" --out "$work/$name" > /dev/null
    for picture in $pictures; do cp "$work/$name/$picture.svg" "$out/$name-$picture.svg"; done
}

run small
run classes
hunt fair-share best fair-share --maximize 'worst / optimum' -k unlimited --nodes 24
hunt loss-k2 "best sizes" strategy-3-1 --maximize 'worst / optimum' -k 2 --nodes 24
hunt cover "before best" exact --maximize optimum --per-cover -k 2,3,unlimited --nodes 6
hunt cover-unpointed "before best" exact --maximize optimum --per-cover -k 2,3,unlimited --nodes 4 --class posets
[ "$part" = all ] || exit 0
hunt loss-k3 "best sizes" strategy-3-1 --maximize 'worst / optimum' -k 3 --nodes 24
hunt f-k2 "best sizes" strategy-3-1 --maximize 'f / optimum' -k 2 --nodes 24
run trees
run rectangles
