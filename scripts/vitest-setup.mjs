export { buildEngine as setup } from './build.mjs';
