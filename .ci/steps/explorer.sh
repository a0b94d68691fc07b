#!/usr/bin/env bash
# The script behind the explorer's pictures still works, on a second screen emulator.
set -euo pipefail
. .ci/tools.sh

pictures=$(mktemp -d)
trap 'rm -rf "$pictures"' EXIT
docs/images/explorer.sh "$pictures"

python_tools .ci/python-linters.txt
ruff check --no-cache docs/images/capture
ruff format --no-cache --check docs/images/capture
mypy --strict --cache-dir .tools/mypy docs/images/capture
