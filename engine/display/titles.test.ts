import { expect, it } from 'vitest';
import { named } from '../declaration/outputs';
import { sharedTitle } from './titles';

it.each([
  [['Peak stress, analytical'], 'Peak stress, analytical (MPa)'],
  [['Stress 11', 'Stress 22'], 'Stress (MPa)'],
  [['Largest back stress', 'Largest back stress, cycle by cycle'], 'Largest back stress (MPa)'],
  [['Stress on (1 1 1)[-1 0 1]', 'Stress on (1 -1 1)[1 1 0]'], 'Stress (MPa)'],
  [['Traction along x', 'Traction along y'], 'Traction (MPa)'],
  [['Ensemble mean', 'First run'], 'Flow stress (MPa)'],
  [['Through the edge part', 'Through the screw part'], 'Flow stress (MPa)'],
])('names the axis of %j', (labels, title) => {
  const quantities = labels.map((label) => named(label, label, 'MPa'));
  expect(sharedTitle(quantities, 'Flow stress against strain')).toBe(title);
});
