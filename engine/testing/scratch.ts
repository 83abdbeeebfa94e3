import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that lasts as long as the current test. Gives a function from names to paths inside it. */
export function scratch(): (...names: string[]) => string {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-test-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return (...names) => path.join(folder, ...names);
}

/** The contents of a run's folder, less the files that record how long it took. */
export function reproducibleFiles(folder: string): Record<string, string> {
  const names = fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(csv|vti|pvd)$|^run\.json$/.test(name));
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name), 'latin1')]));
}
