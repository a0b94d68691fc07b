# shellcheck shell=bash
# Installers for the steps, which source this file from the repository's root.

# debian PACKAGE...: installs those that are missing.
debian() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  local sudo=""
  [ "$(id -u)" = 0 ] || sudo=sudo
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# python_tools REQUIREMENTS: installs pinned packages into .tools/python, and puts that first on the PATH.
python_tools() {
  [ -x .tools/python/bin/pip ] || python3 -m venv .tools/python
  .tools/python/bin/pip install -q -r "$1"
  PATH="$PWD/.tools/python/bin:$PATH"
}
