#!/usr/bin/env bash
# The dependencies come from crates.io, under licences that the release archives can carry.
set -euo pipefail
. .ci/tools.sh

DENY=0.19.0
conda_tool cargo-deny $DENY || cargo_tool cargo-deny $DENY

# The advisories are checked by the GitHub workflow: they need the network, and change while the code does not.
cargo deny --locked check --config .ci/deny.toml --hide-inclusion-graph bans licenses sources

# Fails if the text of some licence cannot be found.
python3 .ci/licences.py crates x86_64-unknown-linux-musl >/dev/null
