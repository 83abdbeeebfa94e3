appId: org.slipline.app
productName: Slipline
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
linux:
  target: dir
  category: Science
  icon: assets/icons/icon.png
