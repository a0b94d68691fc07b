#!/usr/bin/env bash
# The grammar, and the plug-in and the extension in the real editors.
set -euo pipefail
. tests/editors/install.sh

luacheck --quiet --config editors/nvim/.luacheckrc editors/nvim tests/editors/nvim
npm run --silent --prefix editors/vscode lint
npm run --silent --prefix tests/editors lint
tests/editors/words.sh
tests/editors/grammar.sh
npm run --silent --prefix editors/vscode test
npm run --silent --prefix editors/vscode package

drive_editors() { node --test --test-concurrency=1 --test-reporter=spec tests/editors/dist/*.test.js; }
# VS Code can lose a key or a click while it redraws. A real fault fails both times.
drive_editors || drive_editors
