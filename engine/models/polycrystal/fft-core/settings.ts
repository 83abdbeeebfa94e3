/** The numerical settings that every FFT polycrystal model shares. */
import type { z } from 'zod';
import { choice, flag, integer, quantity } from '../../../declaration/fields';

export const schemeLabels = {
  polarisation: 'Accelerated polarisation (recommended)',
  'augmented-lagrangian': 'Augmented Lagrangian',
  basic: 'Basic fixed point',
  'basic-anderson': 'Basic with Anderson mixing',
  'newton-cg': 'Newton–conjugate gradients',
};

/** Wen and Zabaras's schemes, which take a reference medium from the secant compliance. */
const secantSchemeLabels = {
  'cepfft-main': 'CEPFFT with two operators, corrected',
  'cepfft-modified': 'CEPFFT with one operator (slow)',
  'cepfft-printed': 'CEPFFT with two operators, as printed (never reaches equilibrium)',
};

export const coreSettings = {
  tolerance: quantity({
    label: 'Tolerance',
    min: 1e-12,
    max: 0.1,
    help: 'Root-mean-square error of equilibrium and compatibility, relative to the mean stress.',
  }).default(1e-4),
  latticeRotation: flag({ label: 'Rotate the lattice', help: 'Lets the texture evolve.' }).default(true),
  cellStretch: flag({
    label: 'Deform the cell',
    help: 'Lets the grid follow the mean deformation. Without it, strains are taken as small.',
  }).default(true),
  scheme: choice(
    { label: 'Iteration scheme', advanced: true },
    { ...schemeLabels, ...secantSchemeLabels },
  ).default('polarisation'),
  operator: choice(
    {
      label: 'Green operator',
      advanced: true,
      help: 'The continuous operators ring at interfaces and rarely converge with voids. They differ only on even grids.',
    },
    {
      rotated: 'Rotated finite differences (Willot)',
      continuous: 'Continuous (Moulinec–Suquet, EVPFFT)',
      truncated: 'Continuous, no Nyquist derivative (DAMASK)',
    },
  ).default('rotated'),
  hardeningUpdate: choice(
    {
      label: 'Hardening update',
      advanced: true,
      help: 'The explicit update lags by one step, so it underestimates the stress unless steps are small.',
    },
    { implicit: 'Implicit (within the step)', explicit: 'Explicit (after the step, as in EVPFFT)' },
  ).default('implicit'),
  maxIterations: integer({
    label: 'Iterations per step',
    min: 1,
    max: 100_000,
    advanced: true,
    help: 'A step that needs more is cut in half and tried again.',
  }).default(500),
  fixedIterations: integer({
    label: 'Fixed iterations per step',
    min: 1,
    max: 100_000,
    advanced: true,
    help: 'For comparing schemes: accepts each step after this many, converged or not, and warns. Leave it empty otherwise.',
  }).optional(),
  particles: flag({
    label: 'Particle-in-cell',
    advanced: true,
    help: 'Material points move with the local velocity and exchange fields with the grid by interpolation. It smooths the fields.',
  }).default(false),
  maxCuts: integer({
    label: 'Step halvings',
    min: 0,
    max: 20,
    advanced: true,
    help: 'When a step still fails after this many, the run ends as failed.',
  }).default(6),
};

export const fieldFrames = integer({
  label: 'Stored field frames',
  min: 1,
  max: 10_000,
  help: 'Spread evenly over the steps, besides the initial state. The curve has every step.',
}).default(10);

export type CoreSettings = z.output<z.ZodObject<typeof coreSettings>>;
