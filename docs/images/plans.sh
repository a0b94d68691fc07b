#!/usr/bin/env bash
# Draws examples/NAME.gcad as docs/images/NAME.png, with the `gcad` on the PATH.
#
#   docs/images/plans.sh                     the pictures of docs/drawings.md
#   docs/images/plans.sh first plans/house   these examples
set -euo pipefail
cd "$(dirname "$0")/../.."

# A fixed number of evaluations gives the same picture on any machine.
draw() {
  local example=$1 picture=$2
  shift 2
  gcad export "examples/$example.gcad" --evals 5000 --out "docs/images/$picture.png" "$@"
}

if [ $# -eq 0 ]; then
  draw hotel hotel --width 1800
  draw hotel hotel-solutions --all --width 1600
  draw showroom showroom --clearances --width 1400
fi
for example in "$@"; do
  draw "$example" "$(basename "$example")" --width 1200
done
