import type { z } from 'zod';
import type { Preset } from '../../../declaration/model';
import type { schema } from './schema';

const camelHump = { potential: { kind: 'camel-hump', depth: 5 }, solver: { referenceWidth: 5 } } as const;

export const presets: Preset<z.input<typeof schema>>[] = [
  {
    name: 'moving-partials',
    title: 'Moving partials',
    description: 'A core that splits in two under a camel-hump energy, at 89% of the limit stress (Fig. 11).',
    parameters: {
      ...camelHump,
      box: { halfLength: 24.5, measure: 'absolute', points: 4096 },
      study: { kind: 'single', stress: 0.5274 },
    },
  },
  {
    name: 'static',
    title: 'Static core',
    description: 'The Peierls–Nabarro core of a sinusoidal energy without stress.',
    parameters: { study: { kind: 'single', stress: 0 } },
  },
  {
    name: 'benchmark',
    title: 'Fast core against the exact solution',
    description: 'The case of Table I: the sinusoid at σ = 0.9921.',
    parameters: {
      box: { halfLength: 319, measure: 'absolute', points: 4096 },
      study: { kind: 'single', stress: 0.9921 },
    },
  },
  {
    name: 'rough-start',
    title: 'Rough start',
    description: 'An irregular, non-monotone slip relaxes to the smooth core (Fig. 3).',
    parameters: {
      box: { halfLength: 5, points: 4096 },
      study: { kind: 'single', stress: 0.998027 },
      solver: { start: 'rough' },
    },
  },
  {
    name: 'stress-sweep',
    title: 'Speed and width against stress',
    description: 'The camel hump, up to 99% of the limit stress (Fig. 12).',
    parameters: { ...camelHump, study: { kind: 'sweep', count: 23 } },
  },
  {
    name: 'convergence',
    title: 'Convergence study',
    description: 'Errors against the exact core as the spacing halves, with the observed order.',
    parameters: { box: { halfLength: 80, points: 2048 }, study: { kind: 'convergence', stress: 0.951 } },
  },
  {
    name: 'box-convergence',
    title: 'Convergence with the box',
    description: 'Errors as the box doubles at a fixed spacing.',
    parameters: {
      box: { halfLength: 2.5, points: 1024 },
      study: { kind: 'convergence', stress: 0.951, refine: 'box' },
    },
  },
  {
    name: 'schemes',
    title: 'Advection orders and tails',
    description: 'Errors of orders 1 to 4 with refined and constant tails (Fig. 9).',
    parameters: { box: { halfLength: 10, points: 1024 }, study: { kind: 'schemes', from: 0.1 } },
  },
  {
    name: 'tanh-front',
    title: 'Reaction–diffusion front',
    description: 'The Laplacian in place of the elastic operator, whose exact front is −tanh x (Appendix A).',
    parameters: {
      box: { halfLength: 10, measure: 'absolute', points: 1024 },
      potential: { kind: 'tanh-front' },
      study: { kind: 'single', stress: 0 },
      solver: { operator: 'laplacian' },
    },
  },
];
