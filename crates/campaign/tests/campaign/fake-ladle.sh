#!/bin/sh
# Prints its arguments, and ends with the status that it is told to.
printf '%s\0' "$@"
exit "${STATUS:?}"
