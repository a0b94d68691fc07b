#!/usr/bin/env bash
# Makes docs/images/vscode.png with the `gcad` on the PATH.
set -euo pipefail
cd "$(dirname "$0")/../.."
. tests/editors/install.sh

npm run --silent --prefix editors/vscode package
npm run --silent --prefix tests/editors build
node tests/editors/dist/screenshot.js
