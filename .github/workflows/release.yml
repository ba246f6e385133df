# Builds the archives, wheels and npm tarballs of a version tag, and attaches them to a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  # A run by hand on a branch builds everything and releases nothing.
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  versions:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: The crate, the npm package and the tag agree
        run: |
          version=$(cargo metadata --no-deps --format-version 1 | jq -r '.packages[] | select(.name == "huelint") | .version')
          test "$(jq -r .version npm/package.json)" = "$version"
          if [ "$GITHUB_REF_TYPE" = tag ]; then test "$GITHUB_REF_NAME" = "v$version"; fi

  binary:
    needs: versions
    strategy:
      matrix:
        # Linux binaries are static, so one serves both glibc and musl systems.
        include:
          - { platform: linux-x64, runner: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl }
          - { platform: darwin-x64, runner: macos-15-intel, target: x86_64-apple-darwin }
          - { platform: darwin-arm64, runner: macos-15, target: aarch64-apple-darwin }
          - { platform: win32-x64, runner: windows-2025, target: x86_64-pc-windows-msvc }
          - { platform: win32-arm64, runner: windows-11-arm, target: aarch64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      PLATFORM: ${{ matrix.platform }}
      TARGET: ${{ matrix.target }}
      BINARY: ${{ startsWith(matrix.platform, 'win32') && 'huelint.exe' || 'huelint' }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Install the toolchain
        run: |
          rustup toolchain install stable --profile minimal --target "$TARGET" --no-self-update
          rustup default stable
          python -m pip install 'maturin>=1.10,<2'
          if [ "$RUNNER_OS" = Linux ]; then
            sudo apt-get update
            sudo apt-get install -y musl-tools
          fi
      - name: Build the wheel and its binary
        run: |
          set -- --profile release --target "$TARGET" --out dist
          if [ "$RUNNER_OS" = Linux ]; then set -- "$@" --compatibility manylinux2014 musllinux_1_1; fi
          maturin build "$@"
      - name: Run the installed wheel
        run: |
          python -m pip install --no-index --find-links dist huelint
          cd "$RUNNER_TEMP"
          echo 'a { color: hsv(195, 100%, 100%) }' | huelint build - | grep '#00bfff'
          echo 'a { color: #777; background: #fff }' > failing.css
          status=0
          huelint check failing.css || status=$?
          test "$status" = 1
      - name: Make the archive
        run: |
          name=huelint-$PLATFORM
          mkdir -p "$name/completions"
          cp "target/$TARGET/release/$BINARY" LICENSE README.md "$name"
          # Each shell loads its script only under such a name.
          huelint completions bash > "$name/completions/huelint.bash"
          huelint completions zsh > "$name/completions/_huelint"
          huelint completions fish > "$name/completions/huelint.fish"
          huelint completions powershell > "$name/completions/_huelint.ps1"
          huelint schema > "$name/huelint.schema.json"
          tar -czf "dist/$name.tar.gz" "$name"
      - uses: actions/upload-artifact@v4
        with:
          name: binary-${{ matrix.platform }}
          path: dist
          if-no-files-found: error

  packages:
    needs: binary
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          package-manager-cache: false
      - name: Pack the crate and the Python source package
        run: |
          cargo package --locked
          pipx run 'maturin>=1.10,<2' sdist --out dist
          cp target/package/*.crate dist
      - uses: actions/download-artifact@v5
        with:
          pattern: binary-*
          merge-multiple: true
          path: dist
      - name: Pack the npm tarballs
        run: |
          binaries=()
          for archive in dist/huelint-{linux,darwin,win32}-*.tar.gz; do
            name=$(basename "$archive" .tar.gz)
            tar -xzf "$archive" -C "$RUNNER_TEMP"
            binary=$RUNNER_TEMP/$name/huelint
            if [ -e "$binary.exe" ]; then binary=$binary.exe; fi
            binaries+=("${name#huelint-}=$binary")
          done
          npm ci --prefix npm
          node npm/scripts/pack.js dist "${binaries[@]}"
      - name: Write the checksums
        working-directory: dist
        run: sha256sum huelint* > SHA256SUMS
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: dist

  draft:
    if: github.ref_type == 'tag'
    needs: packages
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: release
          path: dist
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes dist/*
