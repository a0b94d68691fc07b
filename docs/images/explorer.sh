#!/usr/bin/env bash
# Captures the explorer's pictures from the `gcad` on the PATH, into docs/images or the folder given.
set -euo pipefail
cd "$(dirname "$0")/../.."
. .ci/tools.sh
debian fonts-dejavu-core
python_tools docs/images/capture/requirements.txt

root=$PWD
out=$(realpath "${1:-docs/images}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
gcad run "$root/examples/hotel.gcad" --evals 2000 >/dev/null 2>&1

capture() {
  local name=$1 size=$2
  shift 2
  python "$root/docs/images/capture/capture.py" "$out/$name.png" "$size" 'wait:q quit' "$@" -- gcad hotel.gcadrun
}

capture explorer 150x42
capture explorer-gallery 120x33 v l 'wait:╔'
capture explorer-map 150x42 2 '/ROOM=WC\r' 'wait:m²  ROOM=WC'
capture explorer-compare 150x42 4 wait:Figures
