import type { FinishedRun, PlaneLattice } from '../../declaration/links';
import { InputError } from '../../errors';
import { LATTICES, type LatticeName } from './lattices';
import { ORIENTATION } from './outputs';

/** The lattice of a run's last frame, for a polycrystal to be made of. */
export function planeLattice(run: FinishedRun<unknown>, lattice: LatticeName = 'triangular'): PlaneLattice {
  const dataset = run.field(ORIENTATION.name);
  if (!dataset || lattice === 'bcc')
    throw new InputError('Only a 2D run with a map of its lattice rotation gives grains.');
  const { size, spacing } = dataset.domain;
  const atoms = (axis: number): number => (size[axis] * spacing[axis]) / LATTICES[lattice].constant;
  return { lattice, size: [size[0], size[1]], box: [atoms(0), atoms(1)], angles: dataset.fields[0].values };
}
