#!/usr/bin/env bash
# Installs the committed tree as a stranger would, from git and from the packaged crates, and runs the hotel with each.
# It builds everything twice, so it is not part of CI. Run it before a release.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$scratch/target}"

runs_the_hotel() {
  "$1/bin/gcad" new hotel "$1/work" >/dev/null
  "$1/bin/gcad" run "$1/work/hotel.gcad" --target 2.8992 --no-save | grep 'AREA = 1,724,6'
}

cargo install --debug --locked --git "file://$root" --root from-git gcad-tui
runs_the_hotel from-git

git clone -q "$root" checkout
(cd checkout && cargo package --workspace --no-verify)
for crate in gcad-core gcad-lsp gcad-tui; do
  mkdir "$crate"
  tar -xzf "$CARGO_TARGET_DIR/package/$crate"-*.crate -C "$crate" --strip-components 1
done
rm -rf checkout
# The two libraries come from their packages, as they would from a registry.
patches=(--config "patch.crates-io.gcad-core.path='$scratch/gcad-core'" --config "patch.crates-io.gcad-lsp.path='$scratch/gcad-lsp'")
cp "$root/Cargo.lock" gcad-tui/
(cd gcad-tui && cargo metadata "${patches[@]}" --format-version 1 >/dev/null)
cargo install --debug --locked "${patches[@]}" --path gcad-tui --root from-crates
runs_the_hotel from-crates
