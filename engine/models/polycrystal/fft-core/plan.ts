/** What every FFT polycrystal model checks and estimates before it starts. */
import { requireMemory } from '../../../compute/machine';
import type { PhaseMaterial } from '../../../crystal/material';
import type { Estimate, Plan } from '../../../declaration/model';
import type { Vector3 } from '../../../declaration/outputs';
import { InputError, type Issue } from '../../../errors';
import { formatNumber } from '../../../format';
import { expandStages } from '../../../loading/stages';
import { buildMicrostructure } from '../../../microstructure/build';
import type { Geometry } from '../../../microstructure/geometry';
import { voxelCount, type Microstructure } from '../../../microstructure/microstructure';
import { pointBytes, rowsPerHeap, USABLE_HEAP, type CellSetup } from './cell';
import { greenBytes } from './green/green-operator';
import type { DriverSetup } from './load-driver';
import { PARTICLE_BYTES } from './particles/particles';
import { phaseCounts } from './stiffness-range';

/** The process itself; then, per voxel, the microstructure and the fields that are being written. */
const BASE_BYTES = 120e6;
const OTHER_BYTES_PER_VOXEL = 50;
/** Typical of twelve slip systems with the default scheme, on one core of a recent processor. */
const SECONDS_PER_VOXEL_AND_STEP = 3e-6;

function describeGrid(size: Vector3): string {
  return size.join(' × ');
}

/** Builds the microstructure, unless its grid could not run even with the least demanding material. */
export function admitMicrostructure(
  geometry: Geometry,
  settings: CellSetup['settings'],
): Promise<Microstructure> {
  const path = ['geometry', 'size' in geometry ? 'size' : 'source'];
  return buildMicrostructure(geometry, {
    admit(size) {
      const fields = greenBytes(size, settings.operator);
      const grid = `a grid of ${describeGrid(size)} voxels`;
      requireMemory(
        fields +
          voxelCount(size) *
            (pointBytes({ materials: [], settings, mixingDepth: 2 })[0] + OTHER_BYTES_PER_VOXEL),
        grid,
        path,
      );
      if (fields > USABLE_HEAP)
        throw new InputError([
          { path, message: `${grid} is too large: the transforms' memory holds about 55 million` },
        ]);
    },
  });
}

function materialIssues(microstructure: Microstructure, materials: PhaseMaterial[]): Issue[] {
  const { phases } = microstructure;
  if (materials.length !== phases.length) {
    const names = phases.map(({ name }) => name).join(', ');
    const message = `the microstructure has ${phases.length} (${names}), but materials are given for ${materials.length}`;
    return [{ path: ['phases'], message }];
  }
  const counts = phaseCounts(microstructure).slice(1);
  if (!materials.some(({ kind }, phase) => kind === 'crystal' && counts[phase] > 0))
    return [{ path: ['phases'], message: 'the whole cell is void, so it can carry no load' }];
  return materials.flatMap((material, phase) => {
    const { name, symmetry } = phases[phase];
    if (material.kind === 'void' || counts[phase] === 0 || symmetry === 'unknown') return [];
    const directional = material.elasticity.symmetry !== 'isotropic' || material.plasticity.law !== 'none';
    if (!directional || symmetry === (material.lattice === 'hcp' ? 'hexagonal' : 'cubic')) return [];
    const message = `the orientations of ${name} are those of a ${symmetry} crystal, which ${material.lattice} is not`;
    return [{ path: ['phases', phase, 'lattice'], message }];
  });
}

function settingIssues(setup: DriverSetup): Issue[] {
  const { scheme, fixedIterations, particles, operator, cellStretch, rigid } = setup.settings;
  const issues: Issue[] = [];
  const refuse = (key: string, message: string): void => void issues.push({ path: ['solver', key], message });
  if (scheme === 'cepfft-printed' && !fixedIterations)
    refuse('fixedIterations', 'is needed, because the scheme as printed never reaches equilibrium');
  if (scheme === 'basic' && rigid && !fixedIterations)
    refuse(
      'fixedIterations',
      "is needed: no reference medium bounds a rigid crystal's tangent, so the basic scheme's residual levels off",
    );
  if (!particles) return issues;
  if (operator !== 'rotated') refuse('operator', 'particle-in-cell needs the rotated operator');
  if (!cellStretch) refuse('cellStretch', 'particle-in-cell needs the cell to deform');
  if (scheme === 'newton-cg')
    refuse('scheme', 'particle-in-cell is not symmetric, which conjugate gradients need');
  if (rowsPerHeap(setup.microstructure.size, setup))
    refuse('particles', 'is limited to grids that fit in 4 GiB');
  return issues;
}

function estimate(setup: DriverSetup, steps: number, extraBytes: number): Estimate {
  const { microstructure, settings } = setup;
  const { size } = microstructure;
  const perPoint = pointBytes(setup);
  const counts = phaseCounts(microstructure);
  const points = counts.reduce((sum, count, phase) => sum + count * perPoint[phase], 0);
  const copies = rowsPerHeap(size, setup) ? greenBytes(size, 'continuous') : 0;
  const particles = settings.particles ? PARTICLE_BYTES * voxelCount(size) : 0;
  const others =
    BASE_BYTES + OTHER_BYTES_PER_VOXEL * voxelCount(size) + microstructure.orientations.byteLength;
  // Voids, and the schemes without acceleration, each need several times the iterations.
  const slowness =
    (counts[0] > 0 ? 4 : 1) *
    (['polarisation', 'basic-anderson', 'newton-cg'].includes(settings.scheme) ? 1 : 4);
  const work = points / 630 + (microstructure.yDown ? 2 * voxelCount(size) : 0);
  return {
    memoryBytes: points + greenBytes(size, settings.operator) + copies + particles + others + extraBytes,
    seconds: 0.2 + SECONDS_PER_VOXEL_AND_STEP * slowness * work * steps,
  };
}

/** The share of the cell that is pores or a void phase. */
export function porosityOf({
  microstructure,
  materials,
}: Pick<DriverSetup, 'microstructure' | 'materials'>): number {
  const counts = phaseCounts(microstructure).filter(
    (_, index) => index === 0 || materials[index - 1]?.kind === 'void',
  );
  return counts.reduce((a, b) => a + b) / voxelCount(microstructure.size);
}

function warnings({ microstructure, materials, settings }: DriverSetup): string[] {
  const porous = porosityOf({ microstructure, materials }) > 0;
  const found = [...microstructure.warnings];
  if (porous && settings.operator !== 'rotated')
    found.push(
      'A continuous operator rarely converges with voids, and underestimates the stress. Use the rotated one.',
    );
  if (settings.tolerance > 1e-2)
    found.push('With a tolerance above 0.01 the fields may be far from equilibrium.');
  return found;
}

/** Checks a set-up against its microstructure and the machine, and describes it. A model adds its own memory. */
export function planCell(setup: DriverSetup, extraBytes = 0): Pick<Plan, 'estimate' | 'facts' | 'warnings'> {
  const { microstructure, materials, loading } = setup;
  const issues = [...materialIssues(microstructure, materials), ...settingIssues(setup)];
  if (issues.length > 0) throw new InputError(issues);

  const { size, spacing, phases, grainCount } = microstructure;
  const stages = expandStages(loading);
  const steps = stages.reduce((sum, stage) => sum + stage.steps, 0);
  const needs = estimate(setup, steps, extraBytes);
  requireMemory(needs.memoryBytes, `a grid of ${describeGrid(size)} voxels`, ['geometry']);

  const [voids, ...counts] = phaseCounts(microstructure);
  const share = (count: number): string => `${formatNumber((100 * count) / voxelCount(size), 3)}%`;
  const facts = [
    { label: 'Grid', value: `${describeGrid(size)} voxels` },
    {
      label: 'Cell',
      value: `${size.map((cells, axis) => formatNumber(cells * spacing[axis], 4)).join(' × ')} µm, periodic`,
    },
    { label: 'Grains', value: String(grainCount) },
    ...phases.map(({ name }, phase) => ({
      label: `Phase ${phase + 1}`,
      value: `${name}: ${materials[phase].name}, ${share(counts[phase])}`,
    })),
    ...(voids > 0 ? [{ label: 'Voids', value: share(voids) }] : []),
    {
      label: 'Load',
      value: `${steps} steps over ${formatNumber(stages.reduce((sum, { duration }) => sum + duration, 0))} s`,
    },
  ];
  return { estimate: needs, facts, warnings: warnings(setup) };
}
