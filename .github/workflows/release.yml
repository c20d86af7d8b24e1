# Builds the sdist, the wheels, and the bare plugin for each system. A tag such as v0.1.0 also
# drafts a release with them.
name: release

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  # The vamphost wheel has the Vamp SDK on some systems only, so every job gets the same copy.
  sources:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.12" }
      - run: pipx run build --sdist
      - run: pip install --no-deps --target host vamphost==1.4.0
      - uses: actions/upload-artifact@v4
        with: { name: vamp-sdk, path: host/vamp-plugin-sdk }
      - uses: actions/upload-artifact@v4
        with: { name: release-sdist, path: dist/*.tar.gz }

  wheels:
    needs: sources
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: { name: vamp-sdk, path: vamp-sdk }
      - uses: pypa/cibuildwheel@v3.4.1
      - uses: actions/upload-artifact@v4
        with:
          name: release-wheels-${{ matrix.os }}
          path: wheelhouse/*.whl

      # A wheel's library is built for old systems too. Windows gets the one below.
      - if: runner.os != 'Windows'
        run: |
          unzip -j wheelhouse/*-cp312-*.whl 'jondo/vamp/*' -d bare
          zip -j "jondo-vamp-$SYSTEM.zip" bare/* LICENSE NOTICE
        env:
          SYSTEM: ${{ runner.os == 'macOS' && 'macOS-universal' || format('Linux-{0}', runner.arch) }}
      - if: runner.os != 'Windows'
        uses: actions/upload-artifact@v4
        with:
          name: release-plugin-${{ matrix.os }}
          path: jondo-vamp-*.zip

  windows-plugin:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.12" }
      - run: sudo apt-get update && sudo apt-get install --yes g++-mingw-w64-x86-64-posix
      - run: pip install pythran==0.18.1 vamphost==1.4.0
      - run: python -m scripts.cross_build windows
      - run: zip -j jondo-vamp-Windows-X64.zip build/windows/* LICENSE NOTICE
      - uses: actions/upload-artifact@v4
        with: { name: release-plugin-windows, path: jondo-vamp-*.zip }

  draft:
    if: github.ref_type == 'tag'
    needs: [wheels, windows-plugin]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { pattern: release-*, merge-multiple: true, path: dist }
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
