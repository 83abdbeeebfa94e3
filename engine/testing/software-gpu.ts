import fs from 'node:fs';
import path from 'node:path';

/** Debian's package chromium-common has SwiftShader, and the Vulkan loader that WebGPU needs for it. */
const FOLDER = '/usr/lib/chromium';
const DRIVER = path.join(FOLDER, 'vk_swiftshader_icd.json');

/** Points the devices that this process opens at SwiftShader. Returns whether that is installed. */
export function selectSoftwareGpu(): boolean {
  if (!fs.existsSync(DRIVER)) return false;
  Object.assign(process.env, { VK_ICD_FILENAMES: DRIVER, LD_LIBRARY_PATH: FOLDER });
  return true;
}
