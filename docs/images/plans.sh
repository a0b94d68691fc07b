#!/usr/bin/env bash
# Draws examples/NAME.gcad as docs/images/NAME.png, with the `gcad` on the PATH.
#
#   docs/images/plans.sh                     the pictures of docs/drawings.md
#   docs/images/plans.sh first plans/house   these examples
set -euo pipefail
cd "$(dirname "$0")/../.."
runs=$(mktemp -d)
trap 'rm -rf "$runs"' EXIT

# draw EXAMPLE PICTURE EVALUATIONS OPTION...: a fixed number of evaluations gives the same picture on any machine.
draw() {
  local example=$1 picture=$2 evaluations=$3
  local run="$runs/${example//\//-}.gcadrun"
  shift 3
  [ -e "$run" ] || gcad run "examples/$example.gcad" --evals "$evaluations" --out "$run" >/dev/null
  gcad export "$run" --out "docs/images/$picture.png" "$@"
}

if [ $# -eq 0 ]; then
  draw hotel hotel 3000 --width 1800
  draw hotel hotel-solutions 3000 --all --width 1600
  draw showroom showroom 300 --clearances --width 1300
fi
for example in "$@"; do
  draw "$example" "$(basename "$example")" "${EVALS:-20000}" --width 1200
done
