# shellcheck shell=bash
# Installs the editors and their tools, and puts them on the PATH. Source it from the repository's root.

# shellcheck source=/dev/null
. .ci/tools.sh

TREE_SITTER=0.25.10
# The last release that runs on Node.js 20. Its shrinkwrap files pin what it depends on.
CODE_SERVER=4.100.3

export npm_config_audit=false npm_config_fund=false npm_config_update_notifier=false
export npm_config_ignore_scripts=true npm_config_loglevel=error

install_tree_sitter() {
  local root=.tools/tree-sitter
  [ "$("$root/bin/tree-sitter" --version 2>/dev/null)" = "tree-sitter $TREE_SITTER" ] ||
    cargo install --quiet tree-sitter-cli --version "$TREE_SITTER" --locked --debug \
      --config profile.dev.debug=false --root "$root"
}

# Its own install script downloads binaries, so this does the same steps from source.
install_code_server() (
  root=.tools/code-server
  [ -e "$root/installed-$CODE_SERVER" ] && return
  rm -rf "$root" && mkdir -p "$root" && cd "$root" || return
  echo '{"private": true}' >package.json
  npm install --save-exact "code-server@$CODE_SERVER"
  npm_config_build_from_source=true npm rebuild --ignore-scripts=false argon2
  (
    cd node_modules/code-server/lib/vscode || exit
    npm install --omit=dev
    # For the terminal. `npm rebuild` would go on to fetch a tool for the package's own developers.
    npm explore node-pty -- node-gyp rebuild --silent >/dev/null
    ln -sfn node_modules node_modules.asar
    mkdir -p node_modules/@vscode/ripgrep/bin
    ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
    cd extensions && npm install --omit=dev
  )
  touch "installed-$CODE_SERVER"
)

# node_packages FOLDER: installs what its lock file says, unless that is there already.
node_packages() {
  cmp -s "$1/package-lock.json" "$1/node_modules/.installed" && return
  (cd "$1" && npm ci && cp package-lock.json node_modules/.installed)
}

debian chromium fonts-dejavu-core ripgrep emacs-nox elpa-eglot lua-check procps
python_tools tests/editors/requirements.txt
install_tree_sitter
install_code_server
node_packages editors/vscode
node_packages tests/editors
PATH="$PWD/.tools/tree-sitter/bin:$PWD/editors/vscode/node_modules/.bin:$PATH"
