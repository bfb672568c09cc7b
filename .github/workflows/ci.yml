name: CI

on: [push, pull_request]

jobs:
  ci:
    runs-on: ubuntu-latest
    # The conformance suites compare against Debian 12's ffmpeg, qemu and binutils.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          path: macsnd
      # The test data is other people's and is kept apart. Without this variable, the suites that need it are skipped.
      - if: vars.TEST_DATA_REPOSITORY != ''
        uses: actions/checkout@v4
        with:
          repository: ${{ vars.TEST_DATA_REPOSITORY }}
          path: shared
      # The package is installed on the current Node too. All else runs on the oldest that it supports.
      - uses: actions/setup-node@v4
        with:
          node-version: current
      - run: echo "CURRENT_NODE=$(command -v node)" >> "$GITHUB_ENV"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: bash macsnd/.ci/run
