#!/usr/bin/env bash
# Lints the code that lies outside the Cargo workspace: the scripts, the workflows and the fuzz targets.
set -euo pipefail
. .ci/tools.sh

python_tools .ci/python-linters.txt
git ls-files -z '*.sh' .ci/run .ci/release gcad-core/fuzz/run | xargs -0 shellcheck --external-sources

ruff check --no-cache .ci/licences.py
ruff format --no-cache --line-length 100 --check .ci/licences.py
mypy --strict --cache-dir .tools/mypy .ci/licences.py

if conda_tool actionlint 1.7.12; then
  actionlint
else
  echo "skipped: actionlint is installed with micromamba, which is missing"
fi

fuzz=(--manifest-path gcad-core/fuzz/Cargo.toml)
cargo fmt "${fuzz[@]}" --check
cargo clippy "${fuzz[@]}" --locked --target-dir target -- -D warnings
