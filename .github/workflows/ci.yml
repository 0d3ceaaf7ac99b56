name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    container:
      # The tests need Debian's packages, and make network namespaces.
      image: debian:12
      options: --privileged --init
    steps:
      - run: apt-get update && apt-get install -y ca-certificates curl git libicu72
      - uses: actions/checkout@v7
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - run: tests/run

  archives:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - run: tools/release release
      - uses: actions/upload-artifact@v7
        with:
          name: archives
          path: release

  smoke:
    needs: archives
    strategy:
      matrix:
        include:
          - { os: windows-latest, unpack: unzip -q ./*-win-x64.zip }
          - { os: macos-latest, unpack: tar -xzf ./*-osx-arm64.tar.gz }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: archives
      - run: ${{ matrix.unpack }}
      - run: tests/smoke "$(echo "$PWD"/bspsa-*/)bspsa"

  release:
    if: github.ref_type == 'tag'
    needs: [tests, smoke]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: archives
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
