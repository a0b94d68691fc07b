#!/usr/bin/env bash
# Tests the tree-sitter grammar, and builds its parser as .tools/gcad.so.
set -euo pipefail
shopt -s globstar
cd "$(dirname "$0")/../.."
root=$PWD
export TREE_SITTER_DIR=$root/.tools/tree-sitter TREE_SITTER_LIBDIR=$root/.tools/tree-sitter/lib
echo "{\"parser-directories\": [\"$root/editors\"]}" >"$TREE_SITTER_DIR/config.json"
cd editors/tree-sitter-gcad

biome lint --error-on-warnings grammar.js
before=$(cksum src/*.*)
tree-sitter generate --abi 14
if [ "$before" != "$(cksum src/*.*)" ]; then
  echo "editors/tree-sitter-gcad/src was behind grammar.js. Commit it as it is now." >&2
  exit 1
fi
tree-sitter test
tree-sitter parse --quiet --stat "$root"/examples/**/*.gcad "$root"/tests/conformance/*.gcad
tree-sitter build --output "$root/.tools/gcad.so"
