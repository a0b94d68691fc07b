#!/usr/bin/env bash
# Checks the grammars' word lists against the `gcad` on the PATH. With --write, renews them.
set -euo pipefail
cd "$(dirname "$0")/../.."
. tests/editors/install.sh

npm run --silent --prefix tests/editors build
node tests/editors/dist/words.js "$@"
