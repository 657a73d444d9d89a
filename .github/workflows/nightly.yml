# Each shard publishes to a folder of its own, and the union of those folders is the store.
# The corpus goes from one night to the next in the Actions cache.
name: Nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
    inputs:
      time:
        description: How long each shard runs, up to 5h
        default: 1h

permissions:
  contents: read

concurrency: nightly

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - run: cargo build --release --locked
      - uses: actions/upload-artifact@v7
        with:
          name: ladle
          path: target/release/ladle
          overwrite: true

  shard:
    needs: build
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [0, 1, 2, 3, 4, 5, 6, 7]
    steps:
      # For the verdicts in ladle-out/triage.txt.
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: ladle
      - uses: actions/cache/restore@v6
        with:
          path: ladle-out/corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-
      - name: Fuzz
        env:
          SHARD: ${{ matrix.shard }}/${{ strategy.job-total }}
          TIME: ${{ inputs.time || '1h' }}
        # Status 1 means findings, which the report job answers for.
        run: |
          chmod +x ladle
          ./ladle fuzz --shard "$SHARD" --store store --seed "$GITHUB_RUN_ID" --time "$TIME" \
            --compare all || (($? == 1))
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: store-${{ matrix.shard }}
          path: store
          overwrite: true

  report:
    needs: [build, shard]
    if: ${{ !cancelled() && needs.build.result == 'success' }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      # For the verdicts in ladle-out/triage.txt.
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: ladle
      - uses: actions/download-artifact@v8
        with:
          pattern: store-*
          path: store
          merge-multiple: true
      # A shard publishes the corpus that it started from, so last night's is in the store too.
      - name: Merge the shards and prune their corpus
        run: |
          chmod +x ladle
          ./ladle report --store store --with-corpus || (($? == 1))
          ./ladle prune
      - uses: actions/cache/save@v6
        with:
          path: ladle-out/corpus
          key: corpus-${{ github.run_id }}-${{ github.run_attempt }}
      - uses: actions/upload-artifact@v7
        with:
          name: report
          path: ladle-out
          overwrite: true
      - name: Fail on new findings
        run: ./ladle report --format md >>"$GITHUB_STEP_SUMMARY"
