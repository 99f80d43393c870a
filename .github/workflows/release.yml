name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  desktop:
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, kinds: deb appimage }
          - { os: windows-latest, kinds: msi }
          - { os: macos-latest, kinds: app dmg }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - name: Bundle
        run: |
          # The bundler takes an empty variable for a broken certificate.
          for name in ${!APPLE_@}; do [ -n "${!name}" ] || unset "$name"; done
          cargo xtask bundle ${{ matrix.kinds }}
        env:
          KARTEI_UPDATE_URL: ${{ vars.KARTEI_UPDATE_URL }}
          KARTEI_UPDATE_KEY: ${{ vars.KARTEI_UPDATE_KEY }}
          TAURI_SIGNING_PRIVATE_KEY: ${{ secrets.TAURI_SIGNING_PRIVATE_KEY }}
          TAURI_SIGNING_PRIVATE_KEY_PASSWORD: ${{ secrets.TAURI_SIGNING_PRIVATE_KEY_PASSWORD }}
          APPLE_CERTIFICATE: ${{ secrets.APPLE_CERTIFICATE }}
          APPLE_CERTIFICATE_PASSWORD: ${{ secrets.APPLE_CERTIFICATE_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_PASSWORD: ${{ secrets.APPLE_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          if-no-files-found: error
          path: |
            target/release/bundle/*/*.deb*
            target/release/bundle/*/*.AppImage*
            target/release/bundle/*/*.msi*
            target/release/bundle/*/*.dmg
            target/release/bundle/*/*.app.tar.gz*

  mobile:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            platform: android
            target: aarch64-linux-android
            build: --apk --aab
          - os: macos-latest
            platform: ios
            target: aarch64-apple-ios
            build: --export-method app-store-connect
    runs-on: ${{ matrix.os }}
    env:
      APPLE_DEVELOPMENT_TEAM: ${{ secrets.APPLE_TEAM_ID }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17 }
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target ${{ matrix.target }}
      - run: npm ci && npm run build
        working-directory: ui
      - name: Build
        working-directory: src-tauri
        run: |
          export NDK_HOME="$ANDROID_NDK_LATEST_HOME" PATH="$GITHUB_WORKSPACE/ui/node_modules/.bin:$PATH"
          tauri ${{ matrix.platform }} init --ci
          tauri icon ../icons/icon.svg
          tauri ${{ matrix.platform }} build --ci --target aarch64 ${{ matrix.build }}
        env:
          IOS_CERTIFICATE: ${{ secrets.IOS_CERTIFICATE }}
          IOS_CERTIFICATE_PASSWORD: ${{ secrets.IOS_CERTIFICATE_PASSWORD }}
          IOS_MOBILE_PROVISION: ${{ secrets.IOS_MOBILE_PROVISION }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          if-no-files-found: error
          path: |
            src-tauri/gen/android/app/build/outputs/**/*.apk
            src-tauri/gen/android/app/build/outputs/**/*.aab
            src-tauri/gen/apple/build/**/*.ipa

  draft:
    needs: [desktop, mobile]
    # A phone's build may lack its certificates, which should not hold up the others.
    if: ${{ !cancelled() && needs.desktop.result == 'success' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { path: built }
      - name: Make the release and the updater's manifest
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          mkdir release && find built -type f -exec mv {} release \; && cd release
          base="$GITHUB_SERVER_URL/$GH_REPO/releases/download/$GITHUB_REF_NAME"
          for pair in linux-x86_64-deb:deb linux-x86_64:AppImage windows-x86_64:msi darwin-aarch64:app.tar.gz; do
            file=$(echo *."${pair#*:}")
            [ ! -f "$file.sig" ] || jq -n --arg target "${pair%:*}" --arg url "$base/$file" \
              --rawfile signature "$file.sig" '{($target): {$url, $signature}}'
          done | jq -s --arg version "${GITHUB_REF_NAME#v}" '{$version, platforms: (add // {})}' > latest.json
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes -- *
