#!/bin/sh
# Installs the adapters' parsers and linters into this folder, and compiles the adapters that need
# it, with warnings denied. Go, Java and their libraries are Debian's: see .ci/steps/tools.
set -eu
cd "$(dirname "$0")"

npm install --no-audit --no-fund --ignore-scripts --loglevel=error
[ -d .venv ] || python3 -m venv .venv
.venv/bin/pip install --quiet --disable-pip-version-check -r requirements-dev.txt

GO111MODULE=off GOPATH=/usr/share/gocode go build -o build/go go/adapter.go

compile_java() {
    # Debian's jars name optional ones that are not installed, which `path` would warn of.
    javac -Xlint:all,-path -Werror -cp "/usr/share/java/$2.jar:/usr/share/java/gson.jar" \
        -d "build/$1" "$1/Adapter.java"
}
compile_java jsoup jsoup
compile_java validator-nu htmlparser
