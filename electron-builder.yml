appId: org.slipline.app
productName: Slipline
artifactName: slipline-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: assets/icons
# Everything is bundled into dist/, so no package is shipped.
files:
  - dist/**
  - LICENSE
  - '!node_modules/**'
npmRebuild: false
# Worker threads cannot start from inside an archive.
asar: false
publish: null
icon: assets/icons/icon.png
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: slipline
    name: Slipline project
    description: Slipline project
    mimeType: application/x-slipline

win:
  target: nsis
  extraResources: { from: assets/installer/slipline.cmd, to: bin/slipline.cmd }
nsis:
  oneClick: false
  # electron-builder registers file types only for an installation for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true

mac:
  target: dmg
  category: public.app-category.education
  extraResources: { from: assets/installer/slipline, to: bin/slipline }

linux:
  target: [AppImage, deb, zip]
  # `slipline` is the command line.
  executableName: slipline-app
  category: Science
  maintainer: The Slipline contributors
  icon: assets/icons/icon.png
  extraResources: { from: assets/installer/slipline, to: bin/slipline }
deb:
  depends: [libgtk-3-0, libnss3, libgbm1, libasound2]
  # The command line uses it where there is no display.
  recommends: [xvfb]
  fpm: [assets/installer/slipline=/usr/bin/slipline]
