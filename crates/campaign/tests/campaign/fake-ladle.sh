#!/bin/sh
# Prints its arguments, and ends with the status that it is told to. Given ON_TERM_WRITE, it first
# waits up to a minute for SIGTERM, and then takes a moment to write that file.
trap 'sleep 0.2; : >"$ON_TERM_WRITE"; exit "$STATUS"' TERM
printf '%s\0' "$@"
for _ in ${ON_TERM_WRITE:+$(seq 600)}; do sleep 0.1; done
exit "${STATUS:?}"
