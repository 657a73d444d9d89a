#!/bin/sh
# Installs the adapters' parsers into this folder, and checks the types of the adapters and of
# the browser engines' page.
set -eu
cd "$(dirname "$0")"

npm install --no-audit --no-fund --ignore-scripts --loglevel=error
python3 -m venv .venv
.venv/bin/pip install --quiet --disable-pip-version-check -r requirements-dev.txt

node_modules/.bin/tsc
.venv/bin/mypy --strict html5lib/adapter.py
.venv/bin/ruff check --line-length 100 html5lib
.venv/bin/ruff format --line-length 100 --check html5lib
