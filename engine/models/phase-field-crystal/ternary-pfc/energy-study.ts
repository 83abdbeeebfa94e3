/** The solid's energy and lattice constant at one state, by the three routes. */
import { ThreadPool } from '../../../compute/thread-pool';
import { boxDomain } from '../../../declaration/layers';
import { correlation, effectiveCorrelation, liquidEnergy, peakWavenumber, withBalance } from './alloy';
import type { Parameters, Task } from './schema';
import { ShellModel } from './shells';
import { KERNEL_MODULE } from './stepper';
import type { Study } from './study';
import { scanOf, UnitCell } from './unit-cell';

/** Rows of k, Ĉ_eff and each Ĉ_i. */
export function correlationRows({ alloy, state }: Parameters): number[][] {
  const effective = effectiveCorrelation(alloy, state.temperature, withBalance(state.composition));
  const end = Math.max(
    ...alloy.components.flatMap(({ peaks }) => peaks.map(({ wavenumber, width }) => wavenumber + 4 * width)),
  );
  return Array.from({ length: 301 }, (_, i) => (i * end) / 300).map((k) => [
    k,
    effective(k),
    ...alloy.components.map((own) => correlation(own, state.temperature, k)),
  ]);
}

export function energyStudy(parameters: Parameters, task: Task<'energy'>): Study {
  const { alloy } = parameters;
  const { temperature } = parameters.state;
  const c = withBalance(parameters.state.composition);
  const pool = new ThreadPool(1);
  const cell = new UnitCell(pool.createHeap(KERNEL_MODULE), alloy, temperature, c, task.points);
  const jobs: Study['jobs'] = [
    ({ scalars, rows }) => {
      Object.assign(scalars, {
        q_peak: peakWavenumber(alloy, temperature, c),
        liquid_energy: liquidEnergy(alloy, c),
      });
      Object.assign(rows, { correlation: correlationRows(parameters), cell: [] });
    },
  ];
  for (let count = 1; count <= task.shells; count++)
    jobs.push(({ scalars }, context) => {
      const { energy, q, amplitudes } = new ShellModel(alloy, count).anneal(
        temperature,
        c,
        task.attempts,
        task.seed,
      );
      Object.assign(scalars, { shell_energy: energy, q_shells: q, first_amplitude: amplitudes[0] });
      context.append('shells', [count, energy, q, amplitudes[0]]);
    });
  for (const q of scanOf(alloy, alloy.lattice)) jobs.push(({ rows }) => void rows.cell.push(cell.scanAt(q)));
  jobs.push(({ scalars, rows }, context) => {
    const found = cell.minimum(rows.cell);
    if (found) Object.assign(scalars, { cell_energy: found.energy, q_cell: found.q });
    else context.warn('The unit cell has no minimum below the liquid at this state.');
  });
  return { jobs, domain: boxDomain([0, 0], [1, 1], ''), dispose: () => pool.dispose() };
}
