#!/usr/bin/env bash
# The comparison with CP-SAT takes over half an hour, so here it is only linted and type-checked.
set -euo pipefail
. .ci/tools.sh

scripts=gcad-core/benches/cpsat
python_tools .ci/python-linters.txt
python_tools $scripts/requirements.txt
ruff check --no-cache $scripts
ruff format --no-cache --check $scripts
mypy --strict --cache-dir .tools/mypy $scripts
