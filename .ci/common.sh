# shellcheck shell=bash
# Sourced by every step: the settings that let steps share their builds, and a few helpers.
set -euo pipefail
shopt -s nullglob inherit_errexit

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root"

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
# Faster from cold, and the same for every workspace, so that a dependency is built once.
export CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false
export LADLE_SHARED=${LADLE_SHARED:-$root/../shared}

tools=$CARGO_TARGET_DIR/ci/tools
release=$CARGO_TARGET_DIR/ci/release
PATH=$PATH:$tools/bin:$tools/conda/bin:/usr/sbin

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "error: $*" >&2
    exit 1
}

# Prints the path of an optimized `ladle`, which `install-git` builds from the last commit.
release_ladle() {
    if [[ -z ${LADLE-} && $(cat "$release/commit" 2>/dev/null) != $(git rev-parse HEAD) ]]; then
        bash .ci/steps/install-git >&2
    fi
    realpath -e "${LADLE:-$release/bin/ladle}"
}

# Runs a `ladle` command for which findings, status 1, are no failure.
may_find() {
    "$@" || (($? == 1))
}
