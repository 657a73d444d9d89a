#!/bin/sh
# A parser whose tree is its input, and which misbehaves when the input says so.
# With --buffered, it holds its replies until it gets the probe that ends each batch.
held=
while IFS= read -r line; do
    data=${line#*\"data\":\"}
    data=${data%%\"*}
    reply="{\"tree\":\"| $data\"}"
    case $data in
    crash) printf 'last \033[31mwords\n' >&2 && exit 3 ;;
    signal) kill -s KILL $$ ;;
    orphan) sleep 600 & exit 4 ;;
    hang) sleep 600 ;;
    slow) sleep 0.4 ;;
    stop) kill -s STOP 0 ;;
    once) if mkdir "$MOCK_FOLDER/once" 2>/dev/null; then exit 5; fi ;;
    endless) cat /dev/zero ;;
    flood) yes "$reply" ;;
    garbage) reply='<html>' ;;
    latin1) reply=$(printf '{"tree":"| \351"}') ;;
    empty) reply='{}' ;;
    no-dump) reply='{"tree":"<html>"}' ;;
    too-deep) reply='{"rows":[[99999999999,"x"]]}' ;;
    twice) reply=$(printf '%s\n%s' "$reply" "$reply") ;;
    chatter) reply=$(printf '%s\ndone' "$reply") ;;
    mute) continue ;;
    decline) reply='{"unsupported":"not today"}' ;;
    fail) reply='{"error":"out of cheese"}' ;;
    quirky) reply='{"tree":"","quirks":"limited-quirks"}' ;;
    in-rows) reply='{"rows":[[0,"<a>"],[1,"<b>"]]}' ;;
    esac
    held="$held$reply
"
    case $1:$data in
    --buffered:*probe* | :*) printf %s "$held" && held= ;;
    esac
done
