/** Preloaded into a measured process, to report what it used as it ends. */
import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const file = process.env.SLIPLINE_USAGE_FILE;
if (file && isMainThread)
  process.on('exit', () => fs.writeFileSync(file, JSON.stringify(process.resourceUsage())));
