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
gcad run "$root/examples/restaurant.gcad" --evals 3000 >/dev/null 2>&1
cat >flat.gcad <<'END'
(objectives (maximize living) (maximize bedroom) (minimize inner-wall))

(plan flat
  (units m)
  (floor ground (x 8) (y 6)
    (room living (area 18 28) (min-side 3) (window))
    (room bedroom (area 10 18) (min-side 2.6) (window))
    (room bathroom (area 4 6) (min-side 1.5))
    (corridor hall (min-side 1)))
  (enter hall))
END
gcad run flat.gcad --evals 4000 >/dev/null 2>&1

capture() {
  local name=$1 run=$2 size=$3
  shift 3
  python "$root/docs/images/capture/capture.py" "$out/$name.png" "$size" 'wait:q quit' "$@" -- gcad "$run.gcadrun"
}

capture explorer hotel 150x42
capture explorer-gallery hotel 120x33 v l 'wait:╔'
capture explorer-map hotel 150x42 2 '/ROOM=WC\r' 'wait:m²  ROOM=WC'
capture explorer-compare hotel 150x42 4 wait:Figures
capture explorer-trade-offs restaurant 130x32 T h h 'wait:on the front'
capture explorer-parallel flat 130x32 T j j 'wait:on the front'
