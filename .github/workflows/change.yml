name: Change

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: change-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - name: Use the oldest Rust that Ladle supports
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal --component clippy,rustfmt
          rustup default "$version"
      - run: .ci/run test lint docs

  fuzz:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: cargo build --release --locked
      # The run repeats exactly, so only the change can make it fail.
      - run: target/release/ladle fuzz --seed 1 --runs 1000000
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: report
          path: ladle-out
          overwrite: true
