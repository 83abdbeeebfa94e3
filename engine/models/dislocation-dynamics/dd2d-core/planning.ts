/** What both models' plans say and check about the crystal. */
import type { Plan } from '../../../declaration/model';
import { refuse } from '../../../errors';
import { formatNumber } from '../../../format';
import type { Crystal } from './crystal';
import type { SharedParameters } from './schema';
import type { Experiment } from './solver';

export function obstacleCount({ planes }: Crystal): number {
  return planes.reduce((sum, { obstacles }) => sum + obstacles.length, 0);
}

export function requireProbesInside(
  { placed }: SharedParameters,
  contains: (x: number, y: number) => boolean,
): void {
  placed.probes.forEach(({ position: [x, y] }, index) => {
    if (!contains(x, y))
      refuse(['placed', 'probes', index, 'position'], `(${x}, ${y}) is not inside the crystal`);
  });
}

export function crystalFacts({ crystal, schedule, rules }: Experiment): Plan['facts'] {
  return [
    { label: 'Sources and obstacles', value: `${crystal.sources.length} and ${obstacleCount(crystal)}` },
    { label: 'Time steps', value: `${schedule.steps} of ${formatNumber(schedule.timeStep * 1e9, 3)} ns` },
    {
      label: 'Longest glide in a step',
      value: `${formatNumber(rules.maxSpeed * rules.timeStep * 1e3, 3)} nm`,
    },
  ];
}

/** `thickness` is the body's smallest dimension. */
export function crystalWarnings({ crystal: { sources }, rules }: Experiment, thickness: number): string[] {
  const warnings: string[] = [];
  if (sources.length > 0 && rules.maxSpeed * rules.timeStep > 0.1 * thickness)
    warnings.push(
      'A dislocation can cross more than a tenth of the crystal in one step. Lower the time step or the cut-off speed.',
    );
  if (sources.some(({ strength }) => rules.lineStress / strength <= rules.captureDistance))
    warnings.push(
      'Some sources are so strong that their dipoles are narrower than the capture distance, and may annihilate at once.',
    );
  return warnings;
}
