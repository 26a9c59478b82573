appId: app.tranchet.desktop
productName: Tranchet
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: main/resources
# Everything is bundled, so no package is copied or rebuilt.
files:
  - dist/desktop/**
  - dist/THIRD-PARTY-LICENSES.txt
  - LICENSE
  - "!node_modules/**"
npmRebuild: false
publish: null
electronFuses:
  runAsNode: false
  enableCookieEncryption: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  # Setting fuses breaks the signature that Apple silicon needs even of an unsigned application.
  resetAdHocDarwinSignature: true
win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
mac:
  category: public.app-category.finance
  target:
    - target: dmg
      arch: [x64, arm64]
linux:
  category: Office
  executableName: tranchet-desktop
  target: [AppImage, tar.gz]
