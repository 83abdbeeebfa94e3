// Compiles every `NAME.module.as.ts` under engine/ to dist/kernels/NAME.wasm.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '..');
const MODULE_SUFFIX = '.module.as.ts';
const FLAGS = [
  ...['--disableWarning', '112,201'], // About vectors in exports, which we have none of, and 64-bit memories.
  ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd,threads'],
  '--lowMemoryUnused', // Lets constant offsets be folded into loads and stores.
  ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
  '--debug', // Keeps function names for the profiler; the code is optimised all the same.
];

/** TypeScript's parser, and so the linter, rejects decorators on functions: kernels write them as comments. */
const withDecorators = (source) => source.replace(/^(\s*)\/\/ (@inline)$/gm, '$1$2');

function fingerprint(files) {
  const hash = createHash('sha256').update(FLAGS.join(' '));
  for (const file of files) hash.update(fs.existsSync(file) ? fs.readFileSync(file) : 'missing');
  return hash.digest('hex');
}

async function compile(entry, output) {
  const { main } = await import('assemblyscript/asc');
  const sources = [];
  const readFile = (name, directory) => {
    const file = path.resolve(directory, name);
    if (!fs.existsSync(file)) return null;
    sources.push(file);
    return withDecorators(fs.readFileSync(file, 'utf8'));
  };
  const { error, stderr } = await main([entry, '--baseDir', root, '--outFile', output, ...FLAGS], {
    readFile,
  });
  if (error) throw new Error(`${entry} did not compile:\n${stderr.toString()}`);
  return sources;
}

export async function buildKernels() {
  const entries = fs.readdirSync(path.join(root, 'engine'), { recursive: true });
  fs.mkdirSync(path.join(root, '.cache/kernels'), { recursive: true });
  for (const entry of entries.filter((file) => file.endsWith(MODULE_SUFFIX))) {
    const name = path.basename(entry, MODULE_SUFFIX);
    const output = path.join(root, 'dist/kernels', `${name}.wasm`);
    const stampFile = path.join(root, '.cache/kernels', `${name}.json`);
    const stamp = fs.existsSync(stampFile) && JSON.parse(fs.readFileSync(stampFile, 'utf8'));
    if (stamp && fs.existsSync(output) && stamp.hash === fingerprint(stamp.sources)) continue;
    const sources = await compile(path.join('engine', entry), output);
    fs.writeFileSync(stampFile, JSON.stringify({ sources, hash: fingerprint(sources) }));
  }
}
