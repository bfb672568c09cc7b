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
      # The test data is other people's and is kept apart. Name its repository in the TEST_DATA_REPOSITORY variable.
      - uses: actions/checkout@v4
        with:
          repository: ${{ vars.TEST_DATA_REPOSITORY }}
          path: shared
      - run: bash macsnd/.ci/run
