# Builds the packages, and leaves them as the run's artifact. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:
    inputs:
      pgo:
        description: Use profile-guided optimization
        type: boolean
        default: false

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        # A program needs the glibc that it was built with, so these are the oldest Linux runners.
        runner: [ubuntu-22.04, ubuntu-22.04-arm, macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - run: rustup toolchain install stable --profile minimal --component llvm-tools
      - run: packaging/build dist ${{ inputs.pgo && '--pgo' || '' }}
      - name: Try the archive
        run: |
          tar -xzf dist/*.tar.gz -C "$RUNNER_TEMP" --strip-components 1
          "$RUNNER_TEMP/ladle" fuzz --seed 1 --runs 100000
      - uses: actions/upload-artifact@v7
        with:
          name: built-${{ matrix.runner }}
          path: dist
          overwrite: true

  gather:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          pattern: built-*
          path: dist
          merge-multiple: true
      - run: packaging/npm/pack dist
      - name: Write the checksums
        run: sha256sum ladle* >SHA256SUMS
        working-directory: dist
      - uses: actions/upload-artifact@v7
        with:
          name: ladle-html
          path: dist
          overwrite: true
