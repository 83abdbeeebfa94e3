/** `npm run bench [-- ID… | --all]`. Exits with 1 if a benchmark could not run; a missed target is only marked. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { messageOf } from '../engine/errors';
import { formatNumber } from '../engine/format';
import { app } from './app';
import type { Benchmark, Figure } from './benchmark';
import { binaryAlloy } from './binary-alloy';
import { calibration } from './calibration';
import { continuum, flowRule, vectorDensity } from './continuum';
import { multipoles } from './dislocation-dynamics';
import { fft } from './fft';
import { flexibleBoundaries } from './flexible-boundary';
import { freezing } from './freezing';
import { gpu } from './gpu';
import { hamiltonianTables } from './hamiltonian-tables';
import { adaptiveAmplitude, hybridPfc, pfc } from './phase-field-crystal';
import { planeContact, planeMultipole } from './plane-dislocations';
import { loops, threading } from './loops';
import { largePolycrystal, polycrystal } from './polycrystal';
import { ternary } from './ternary';
import { readers } from './readers';
import { cycleJumps, femAgainstFft, waveletEnrichment } from './finite-elements';

// prettier-ignore
const BENCHMARKS: Benchmark[] = [
  polycrystal,
  largePolycrystal,
  calibration,
  fft,
  gpu,
  ternary,
  freezing,
  binaryAlloy,
  readers,
  app,
  multipoles,
  planeMultipole,
  planeContact,
  loops,
  threading,
  continuum,
  flowRule,
  vectorDensity,
  hamiltonianTables,
  pfc,
  hybridPfc,
  adaptiveAmplitude,
  femAgainstFft,
  cycleJumps,
  waveletEnrichment,
  flexibleBoundaries,
];

function describe({ label, value, unit = '', atLeast, atMost, note }: Figure): string {
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const target = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : '';
  const verdict = target && `${met ? 'meets' : 'MISSES'} ${target}`;
  const measured = `${formatNumber(value, 3)} ${unit}`;
  return `  ${label.padEnd(56)} ${measured.padEnd(14)} ${verdict.padEnd(14)} ${note ?? ''}`.trimEnd();
}

function select(args: string[]): Benchmark[] {
  const names = args.filter((argument) => argument !== '--all');
  if (names.length === 0) return BENCHMARKS.filter(({ long }) => !long || args.includes('--all'));
  return names.map((name) => {
    const found = BENCHMARKS.find(({ id }) => id === name);
    if (!found)
      throw new Error(`There is no benchmark ${name}, only ${BENCHMARKS.map(({ id }) => id).join(', ')}.`);
    return found;
  });
}

async function main(): Promise<void> {
  const load = os.loadavg()[0].toFixed(1);
  console.log(
    `${os.cpus()[0].model}, ${os.availableParallelism()} cores, load ${load}, Node ${process.version}`,
  );
  for (const { id, title, run } of select(process.argv.slice(2))) {
    console.log(`\n${id}: ${title}`);
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slipline-bench-'));
    try {
      for await (const figure of run(folder)) console.log(describe(figure));
    } catch (error) {
      console.log(`  could not run: ${messageOf(error)}`);
      process.exitCode = 1;
    } finally {
      fs.rmSync(folder, { recursive: true, force: true });
    }
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 2;
});
