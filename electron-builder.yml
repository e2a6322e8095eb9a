# Read by `npm run package`, which first stages the app in release/app.
appId: org.spikeinfo.app
productName: SpikeInfo
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  app: release/app
  output: release/packages
  buildResources: resources
icon: resources/icon.png
publish: null

files:
  - '**/*'
  - '!package-lock.json'
  - '!**/*.map'
  - '!node_modules/better-sqlite3/{deps,src}/**'
  - '!node_modules/h5wasm/dist/{iife,node}/**'
  - '!node_modules/dejavu-fonts-ttf/ttf/!(DejaVuSansCondensed.ttf|DejaVuSansCondensed-Bold.ttf)'
asar: true
asarUnpack: '**/*.node'
# SQLite's addon uses Node-API, so its prebuilt binaries suit Electron as they are.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # The app keeps no cookies, and encrypting them would make macOS ask for the keychain.
  enableCookieEncryption: false
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: spikeinfo
    name: SpikeInfo session
    mimeType: application/x-spikeinfo
    role: Editor

# This AppImage runtime is linked statically. The default one needs libfuse2, which Ubuntu has not shipped since 22.04.
toolsets:
  appimage: 1.0.3

linux:
  target: [AppImage, tar.gz]
  category: Science
  # `spikeinfo` is the command line's name.
  executableName: spikeinfo-app
mac:
  target: [{ target: dmg, arch: [arm64, x64] }]
  category: public.app-category.education
  hardenedRuntime: true
win:
  target: nsis
nsis:
  oneClick: false
  perMachine: true
