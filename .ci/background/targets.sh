#!/usr/bin/env bash
# Type-checks the binary for Windows and macOS, where their standard libraries can be installed.
set -euo pipefail

for target in x86_64-pc-windows-gnu aarch64-apple-darwin; do
  if ! rustup target add "$target"; then
    echo "skipped: the target $target cannot be installed"
    continue
  fi
  # Nothing is linked, so SQLite is said to be installed, which spares a C compiler for each target.
  LIBSQLITE3_SYS_USE_PKG_CONFIG=1 SQLITE3_LIB_DIR=/nonexistent \
    cargo check --package gcad-tui --locked --target "$target"
done
