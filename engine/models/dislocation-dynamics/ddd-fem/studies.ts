import type { ReadyStudy } from '../../../declaration/model';

const over = (path: string, values: number[]): ReadyStudy['design'] => ({
  kind: 'sweep',
  factors: [{ path, scale: 'list', values }],
  result: 'mean_force',
});

export const studies: ReadyStudy[] = [
  {
    name: 'core-width',
    title: 'Force against the core width',
    description: 'Figure 7a: the ring in copper with r₀ = b, 2 b and 5 b, by the layered theory.',
    preset: 'ring-theory',
    design: over('dislocations.coreWidth', [0.25, 0.5, 1.25]),
  },
  {
    name: 'mesh',
    title: 'Force against the fineness of the mesh',
    description: 'The ring in copper with 12, 16, 20 and 24 sectors.',
    preset: 'ring',
    design: over('solver.sectors', [12, 16, 20, 24]),
  },
];
