#!/usr/bin/env bash
# Runs the manual's GNU parallel recipe as it is written there.
set -euo pipefail
source .ci/tools.sh
debian parallel

recipe=$(sed -n '/^With GNU parallel on one machine/,/^```$/p' docs/cli.md | grep -E '^(parallel|gcad) ')
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"
gcad new hotel
PARALLEL_HOME="$folder/.parallel" bash -eu -c "$recipe" >output.txt

gcad show hotel.gcadrun --json | python3 -c '
import json, sys
run = json.load(sys.stdin)
assert run["evaluations"] == 10000, run["evaluations"]
assert round(run["solutions"][0]["outputs"][-1][0]) == 1724600'
test "$(find . -name 'island-*.gcadrun' | wc -l)" = 4
echo "four islands were merged and resumed"
