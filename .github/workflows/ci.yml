name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The packages that the Makefile names, and the tools that the proofs were made with.
    container:
      image: debian:12
      options: --cap-add SYS_PTRACE --security-opt seccomp=unconfined
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        goals:
          - deps test
          - deps-lint lint
          - deps faults
          - deps linear msan
          - deps-prove prove
          - deps-coverage deps-mutants coverage mutants
          - deps-cross cross
          - deps-integration integration
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends make git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: make ${{ matrix.goals }}
