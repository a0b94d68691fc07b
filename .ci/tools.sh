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

# conda_tool NAME VERSION: installs conda-forge's build into .tools, and puts it on the PATH. Fails without micromamba.
conda_tool() {
  local root="$PWD/.tools/$1-$2"
  if [ ! -x "$root/bin/$1" ]; then
    command -v micromamba >/dev/null || return
    micromamba create --quiet --yes --prefix "$root" --override-channels --channel conda-forge "$1=$2" || return
  fi
  PATH="$root/bin:$PATH"
}

# cargo_tool NAME VERSION: the same from crates.io. It is not optimised, since it runs for less time than it builds.
cargo_tool() {
  local root="$PWD/.tools/$1-$2"
  [ -x "$root/bin/$1" ] ||
    cargo install --quiet "$1" --version "$2" --locked --debug --root "$root" \
      --config profile.dev.debug=false --config 'profile.dev.package."*".opt-level=0'
  PATH="$root/bin:$PATH"
}
