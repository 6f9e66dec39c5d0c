name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    # .ci/run installs Slurm, rstan and QEMU by apt. It is developed as root on Debian 12,
    # and Ubuntu has other versions of all three.
    container:
      image: golang:1.26-bookworm
      options: --init # reaps the processes that the tests kill
    steps:
      - uses: actions/checkout@v6
        with:
          path: ergodic
          persist-credentials: false
      - uses: actions/checkout@v6
        with:
          repository: stan-dev/posteriordb
          path: posteriordb
          sparse-checkout: posterior_database/data/data
          persist-credentials: false
      - name: Run every check
        working-directory: ergodic
        run: |
          git config --global --add safe.directory "$PWD"
          POSTERIORDB="$GITHUB_WORKSPACE/posteriordb" .ci/run

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: go test ./...
