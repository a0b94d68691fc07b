#!/usr/bin/env bash
# Lints the code that lies outside the Cargo workspace: the shell scripts and the fuzz targets.
set -euo pipefail
. .ci/tools.sh

python_tools .ci/python-linters.txt
git ls-files -z '*.sh' .ci/run gcad-core/fuzz/run | xargs -0 shellcheck --external-sources

fuzz=(--manifest-path gcad-core/fuzz/Cargo.toml)
cargo fmt "${fuzz[@]}" --check
cargo clippy "${fuzz[@]}" --locked --target-dir target -- -D warnings
