# Tests on three systems, and builds the sdist, the wheels, the bare plugins and the browser's page.
# A tag such as v0.2.0 also drafts a release with them, and publishes the page as the project's site.
name: release

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60 # so that a hang fails
    steps:
      - run: git config --global core.autocrlf false # tests compare files byte for byte
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "3.12" }
      - run: python -m pip install --editable ".[test,learn]"
      - name: A folder run, with the formats whose libraries the workers import late
        working-directory: ${{ runner.temp }}
        run: |
          jondo demo -o demo
          mkdir archive
          for name in 1 2 3; do cp demo/*.wav "archive/$name.wav"; done
          jondo transcribe archive -o results -f json,midi,html,png,pdf
          for name in 1 2 3; do test -s "results/$name.pdf"; done
      - run: python -m pytest --quiet --numprocesses auto --dist loadfile

  sdist:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - run: pipx run build --sdist
      - uses: actions/upload-artifact@v7
        with: { name: release-sdist, path: dist/*.tar.gz }

  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: pypa/cibuildwheel@v4.3.0
      - uses: actions/upload-artifact@v7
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
        uses: actions/upload-artifact@v7
        with:
          name: release-plugin-${{ matrix.os }}
          path: jondo-vamp-*.zip

  windows-plugin:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with: { python-version: "3.12" }
      - run: sudo apt-get update && sudo apt-get install --yes g++-mingw-w64-x86-64-posix
      - run: pip install cmake ninja "$(grep -o 'pythran==[0-9.]*' pyproject.toml)"
      - run: python -m scripts.cross_build windows
      - run: zip -j jondo-vamp-Windows-X64.zip build/windows/vamp/* LICENSE NOTICE
      - uses: actions/upload-artifact@v7
        with: { name: release-plugin-windows, path: jondo-vamp-*.zip }

  # On Debian, whose Emscripten is the one that the tests use.
  page:
    runs-on: ubuntu-24.04
    container: debian:12
    steps:
      - run: apt-get update && apt-get install --yes python3-venv
      - uses: actions/checkout@v6
      - run: scripts/build-web
      - uses: actions/upload-artifact@v7
        with: { name: release-page, path: dist/jondo.html }
      - run: mkdir site && cp dist/jondo.html site/index.html && cp dist/jondo.html site/
      - uses: actions/upload-pages-artifact@v5
        with: { path: site }

  draft:
    if: github.ref_type == 'tag'
    needs: [tests, sdist, wheels, windows-plugin, page]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with: { pattern: release-*, merge-multiple: true, path: dist }
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}

  site:
    if: github.ref_type == 'tag'
    needs: [tests, page]
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
