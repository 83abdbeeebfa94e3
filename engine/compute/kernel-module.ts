/** Finds and instantiates the WebAssembly that the build makes from each `NAME.module.as.ts`. */
import fs from 'node:fs';
import path from 'node:path';
import type { Kernel } from './job-board';

/** A file of the build, from a bundle in dist/ or from a source file under test. */
export function builtFile(name: string): string {
  for (let folder = __dirname; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const file = path.join(folder, 'dist', name);
    if (fs.existsSync(file)) return file;
  }
  throw new Error(`dist/${name} is missing. Run "npm run build".`);
}

const compiled = new Map<string, WebAssembly.Module>();

export function loadKernelModule(name: string): WebAssembly.Module {
  const module =
    compiled.get(name) ?? new WebAssembly.Module(fs.readFileSync(builtFile(`kernels/${name}.wasm`)));
  compiled.set(name, module);
  return module;
}

/** What a thread needs to run a module's kernels on a memory. */
export interface Binding {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

export function kernelNames(module: WebAssembly.Module): string[] {
  return WebAssembly.Module.exports(module).map(({ name }) => name);
}

/** The kernels in the order of `kernelNames`. Each thread has its own instance, and so its own globals. */
export function instantiate({ module, memory }: Binding): Kernel[] {
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return kernelNames(module).map((name) => exports[name] as Kernel);
}
