#!/bin/sh
# Saves its arguments and the batch script beside itself. A partition named "closed" is refused.
here=$(dirname "$0")
case "$*" in
*--partition=closed*) echo "sbatch: error: invalid partition" >&2 && exit 1 ;;
*--dependency=*) id=42 ;;
*) id=41 ;;
esac
printf '%s\0' "$@" >"$here/$id.arguments"
cat >"$here/$id.job"
echo "$id;cluster"
