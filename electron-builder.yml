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
  # No system can match ".deal.json" alone, so each offers Tranchet under "Open with" and leaves JSON's default as it is.
  include: main/resources/installer.nsh
mac:
  category: public.app-category.finance
  minimumSystemVersion: "13.0"
  fileAssociations:
    - ext: json
      name: Tranchet deal
      role: Editor
      rank: Alternate
  target:
    - target: dmg
      arch: [x64, arm64]
linux:
  category: Office
  executableName: tranchet-desktop
  mimeTypes: [application/json]
  target: [AppImage, tar.gz]
