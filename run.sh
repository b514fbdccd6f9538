#!/bin/sh
# Installs and builds when needed, then runs rainrank with the given arguments. Works from any folder.
set -eu

self=$0
while [ -L "$self" ]; do
  target=$(readlink "$self")
  case $target in
    /*) self=$target ;;
    *) self=$(dirname "$self")/$target ;;
  esac
done
root=$(CDPATH='' cd -- "$(dirname "$self")" && pwd)

if ! command -v node >/dev/null 2>&1; then
  echo "error: rainrank needs Node 20 or later, and node is not on the PATH." >&2
  exit 1
fi

built=$root/dist/THIRD-PARTY-LICENSES.txt
installed=$root/node_modules/.package-lock.json

if [ ! -f "$built" ] || [ -n "$(find "$root/src" "$root/data" "$root/package-lock.json" -newer "$built" | head -n 1)" ]; then
  if ! node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)'; then
    echo "error: rainrank needs Node 20 or later, and this is $(node --version)." >&2
    exit 1
  fi
  if [ ! -f "$installed" ] || [ -n "$(find "$root/package-lock.json" -newer "$installed")" ]; then
    echo "Installing dependencies..." >&2
    (cd "$root" && npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error) >&2
  fi
  echo "Building..." >&2
  (cd "$root" && npm run --silent build) >&2
fi

# Node parses these certificates at every start, which can take 0.1 s, and only fetch uses the network.
[ "${1-}" = fetch ] || unset NODE_EXTRA_CA_CERTS

RAINRANK_LAUNCHER=$0 exec node "$root/dist/cli.cjs" "$@"
