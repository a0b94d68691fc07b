#!/usr/bin/env bash
# Captures the picture of docs/debugger.md, with the `gcad` on the PATH.
set -euo pipefail
cd "$(dirname "$0")/../.."
. .ci/tools.sh
debian fonts-dejavu-core
python_tools docs/images/capture/requirements.txt

python docs/images/capture/capture.py docs/images/debugger.png 150x42 \
  'wait:Goal 1' w 'wait:does not fit' -- gcad debug examples/hotel.gcad
