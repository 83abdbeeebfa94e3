import { z } from 'zod';
import { choice, group, integer, pair, quantity, variants } from '../../../declaration/fields';
import * as shared from '../settings';

const PI = Math.PI;
const box = shared.box.default([96 * PI, 96 * PI]);

const geometry = variants({ label: 'Initial state', wizardStep: 'geometry' }, 'start', [
  group(
    { label: 'Nuclei in liquid' },
    {
      start: z.literal('nuclei'),
      box,
      nuclei: shared.planeNuclei.prefault([
        { centre: [30 * PI, 48 * PI], radius: 8 * PI, angle: 7.5 },
        { centre: [66 * PI, 48 * PI], radius: 8 * PI, angle: -7.5 },
      ]),
    },
  ),
  group(
    { label: 'Slab in liquid', help: 'An unrotated crystal with two flat fronts, in the middle of the box.' },
    {
      start: z.literal('slab'),
      box,
      normal: choice({ label: 'Growth along' }, { x: 'x', y: 'y' }).default('x'),
      thickness: quantity({ label: 'Thickness', above: 0, max: 1e5 }).default(16 * PI),
    },
  ),
]);

const MODES = {
  'adaptive-hybrid': 'Adaptive mesh, Cartesian and polar',
  'adaptive-cartesian': 'Adaptive mesh, all Cartesian',
  'uniform-hybrid': 'Uniform grid, Cartesian and polar',
  'uniform-cartesian': 'Uniform grid, all Cartesian',
};

export type Mode = keyof typeof MODES;

const tuned = { advanced: true, provenance: 'project choice' } as const;

export const schema = z.strictObject({
  geometry: geometry.prefault({ start: 'nuclei' }),
  material: group(
    { label: 'Material', wizardStep: 'material' },
    {
      undercooling: quantity({ label: 'Undercooling', symbol: 'r', min: -1, below: 0 }).default(-0.25),
      meanDensity: quantity({ label: 'Mean density', symbol: 'ψ̄', above: 0, max: 1 }).default(0.285),
    },
  ).prefault({}),
  time: shared.timeSettings(400, 0.04),
  solver: group(
    { label: 'Solver', wizardStep: 'solver' },
    {
      mode: choice(
        {
          label: 'Mode',
          help: 'The polar region freezes the strain and rotation inside grains, so it does not suit applied loads or grain rotation.',
        },
        MODES,
      ).default('adaptive-hybrid'),
      spacing: quantity({
        label: 'Finest spacing',
        symbol: 'h',
        min: 0.4,
        max: 2,
        help: 'The box is rounded to a multiple of 16 spacings.',
      }).default(PI / 2),
      levels: integer({
        label: 'Coarser levels',
        min: 1,
        max: 10,
        help: 'At most. Each doubles the spacing, and must divide the box.',
      }).default(8),
      gamma: quantity({
        label: 'Least modulus in P',
        symbol: 'γ',
        min: 0.5,
        max: 1,
        advanced: true,
        help: 'As a share of the peak.',
      }).default(0.85),
      modulusSlope: quantity({
        label: 'Largest |∇Ψ| in P',
        symbol: 'ε₁',
        min: 0,
        max: 0.01,
        advanced: true,
      }).default(5e-4),
      phaseCurvature: quantity({
        label: 'Largest |∇|∇Φ|| in P',
        symbol: 'ε₂',
        min: 0,
        max: 0.02,
        advanced: true,
      }).default(3e-3),
      firstSplit: integer({
        label: 'Steps before the first split',
        symbol: 'Nₜᵣ',
        min: 0,
        max: 1e9,
        advanced: true,
      }).default(3000),
      regridSteps: integer({ label: 'Steps between regrids', min: 1, max: 10_000, ...tuned }).default(200),
      liquidLevel: quantity({
        label: 'Liquid below',
        min: 1e-8,
        max: 0.02,
        ...tuned,
        help: 'The share of the bulk modulus at which the fine mesh ends ahead of a front.',
      }).default(5e-3),
      modulusTolerance: quantity({
        label: 'Modulus error in P',
        min: 0,
        max: 0.05,
        ...tuned,
        help: 'As a share of the bulk modulus. Cells merge below it.',
      }).default(1e-3),
      phaseTolerance: quantity({
        label: 'Phase error in P',
        unit: 'rad',
        min: 0,
        max: 0.5,
        ...tuned,
        help: 'The error of ∇Φ times half the width of a cell. Cells merge below it.',
      }).default(0.1),
    },
  ).prefault({}),
  output: group(
    { label: 'Output', wizardStep: 'solver' },
    {
      ...shared.outputSettings,
      cutsThrough: pair({
        label: 'Line cuts through',
        help: 'By default, the middle of the box.',
      }).optional(),
      compareWith: choice(
        {
          label: 'Compare with',
          help: 'Runs a second mode alongside, for the cuts and the gap between them.',
        },
        { none: 'Nothing', ...MODES },
      ).default('none'),
      zoom: group(shared.ZOOM, shared.zoomShape).optional(),
      resolution: integer({
        label: 'Points across the fields',
        min: 16,
        max: 4096,
        advanced: true,
        help: 'At most. The fields are sampled from the mesh, and include the density if that resolves it.',
      }).default(512),
    },
  ).prefault({}),
});

export type Parameters = z.output<typeof schema>;
