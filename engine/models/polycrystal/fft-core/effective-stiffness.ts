import type { Components } from '../../../loading/load-path';
import { TENSOR_INDICES } from '../../../loading/stages';
import { matrixOf, transpose, type Matrix } from '../../../numerics/matrix';
import type { LoadDriver } from './load-driver';

const STRAIN = 1e-4;

/** The virgin cell's elastic constants in Voigt's notation, in MPa, from one unit strain at a time. */
export async function effectiveStiffness(driver: LoadDriver): Promise<Matrix> {
  const columns: Matrix = [];
  for (const [row, column] of TENSOR_INDICES) {
    const rate = matrixOf(3, (i, j) => (i === row && j === column ? STRAIN : 0)) as Components;
    const stress = rate.map((entries) => entries.map(() => null)) as Components;
    columns.push(
      (await driver.probe({ kind: 'components', rate, stress })).stress.map((value) => value / STRAIN),
    );
  }
  return transpose(columns);
}
