#!/bin/sh
# Installs the adapters, lints them, and checks their types and those of the browser engines' page.
set -eu
cd "$(dirname "$0")"

./install.sh

node_modules/.bin/tsc
node_modules/.bin/prettier --log-level warn --check ./*/adapter.mjs ./*/Adapter.java

# One at a time, since they have one name.
for adapter in ./*/adapter.py; do
    .venv/bin/mypy --strict "$adapter"
done
.venv/bin/ruff check --line-length 100 ./*/adapter.py
.venv/bin/ruff format --line-length 100 --check ./*/adapter.py

for adapter in ./*/adapter.go; do
    GO111MODULE=off GOPATH=/usr/share/gocode go vet "$adapter"
done
if gofmt -d ./*/adapter.go | grep .; then exit 1; fi

javac -Xlint:all,-path -Werror -cp /usr/share/java/gson.jar -d build/skeleton skeleton-java/Adapter.java
