#!/bin/sh
# Cargo's wrapper of rustc for the copy of a target that tells its lines. See src/lines/.
# The target itself is instrumented too, since the parser's generic code is compiled there.
if [ "${CARGO_MANIFEST_DIR-}" != "$LADLE_LINES_PACKAGE" ] && [ -z "${CARGO_BIN_NAME-}" ] ||
    [ "${CARGO_CRATE_NAME-build_script_build}" = build_script_build ]; then
    exec "$@"
fi
# The optimizer would merge the branches that tell cases apart.
exec "$@" -Copt-level=0 -Cdebuginfo=line-tables-only -Cstrip=none -Ccollapse-macro-debuginfo=yes \
    -Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=2 \
    -Cllvm-args=-sanitizer-coverage-prune-blocks=0 -Cllvm-args=-sanitizer-coverage-inline-bool-flag \
    -Cllvm-args=-sanitizer-coverage-pc-table -Clink-arg=-Wl,--wrap=__sanitizer_cov_pcs_init
