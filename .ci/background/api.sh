#!/usr/bin/env bash
# The crates' documentation has no warnings, and all that was public in the last release still is.
set -euo pipefail
. .ci/tools.sh

RELEASE=c2c79cc
LIBRARIES=(gcad_core gcad_lsp)

RUSTDOCFLAGS="--deny warnings" cargo doc --quiet --workspace --lib --no-deps --locked

if ! git cat-file -e "$RELEASE^{commit}" 2>/dev/null; then
  echo "skipped: this checkout has no history back to $RELEASE, so the interface cannot be compared"
  exit
fi
cargo_tool cargo-semver-checks 0.51.0

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Left to itself, cargo-semver-checks compiles all dependencies afresh for each crate and each side. So it is given
# rustdoc's JSON, made in the usual target folder. JSON is unstable, and only rustdoc is told to allow that.
cat >"$scratch/rustdoc" <<'END'
#!/bin/sh
RUSTC_BOOTSTRAP=1 exec rustdoc "$@"
END
chmod +x "$scratch/rustdoc"

# describe SOURCE SIDE
describe() {
  RUSTDOC="$scratch/rustdoc" \
    RUSTDOCFLAGS="-Z unstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow" \
    cargo doc --quiet --manifest-path "$1/Cargo.toml" --target-dir target --workspace --lib --no-deps --locked
  for library in "${LIBRARIES[@]}"; do
    mv "target/doc/$library.json" "$scratch/$library-$2.json"
  done
  # Both sides have the same names in the target folder. Without this, cargo could take one for the other.
  cargo clean --quiet --doc
}

mkdir "$scratch/release"
git archive $RELEASE | tar --extract --touch --directory "$scratch/release"
# Another version keeps the released crates apart from today's.
sed -i 's/^version = "\(.*\)"/version = "\1+released"/' "$scratch/release/Cargo.toml"
cargo update --quiet --manifest-path "$scratch/release/Cargo.toml" --workspace
describe . current
describe "$scratch/release" released

for library in "${LIBRARIES[@]}"; do
  cargo semver-checks --release-type minor \
    --baseline-rustdoc "$scratch/$library-released.json" --current-rustdoc "$scratch/$library-current.json"
done
