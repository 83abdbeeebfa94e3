import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { buildEngine, bundleForNode } from './build.mjs';

await buildEngine();
await bundleForNode({ bench: 'bench/index.ts', 'bench-usage': 'bench/usage.ts' });
const bench = path.resolve(import.meta.dirname, '../dist/bench.js');
process.exitCode =
  spawnSync(process.execPath, [bench, ...process.argv.slice(2)], { stdio: 'inherit' }).status ?? 1;
