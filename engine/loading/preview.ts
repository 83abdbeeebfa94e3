/** What a load path prescribes over time, for the wizard to draw. */
import { TENSOR_COMPONENTS } from '../declaration/outputs';
import type { LoadPath } from './load-path';
import { expandStages, strainRates, TENSOR_INDICES, type Control } from './stages';

export interface LoadCurve {
  label: string;
  /** Empty for a strain, `MPa` for a stress. */
  unit: string;
  /** One value per entry of `time`; `null` where the quantity is not prescribed. */
  values: (number | null)[];
}

export interface LoadPreview {
  /** In seconds: the start and the end of each stage. */
  time: number[];
  curves: LoadCurve[];
}

/** The value at the end of a stage from that at its start; `null` if the stage does not prescribe it. */
type Advance = (control: Control, duration: number, start: number) => number | null;

export function previewLoad(path: LoadPath): LoadPreview {
  const stages = expandStages(path);
  let clock = 0;
  const time = stages.flatMap(({ duration }) => [clock, (clock += duration)]);

  const trace = (label: string, unit: string, advance: Advance): LoadCurve => {
    let value = 0;
    const values = stages.flatMap(({ control, duration }) => {
      const end = advance(control, duration, value);
      return end === null ? [null, null] : [value, (value = end)];
    });
    return { label, unit, values };
  };
  const curves = TENSOR_INDICES.flatMap(([i, j], component) => [
    trace(`Strain ${TENSOR_COMPONENTS[component]}`, '', (control, duration, start) => {
      const rate = strainRates(control)[component];
      return rate === null ? null : start + rate * duration;
    }),
    trace(`Stress ${TENSOR_COMPONENTS[component]}`, 'MPa', (control) =>
      control.kind === 'components' ? (control.stress[i][j] ?? control.stress[j][i]) : null,
    ),
  ]);
  curves.push(
    trace('Strain along the stress direction', '', (control, duration, start) =>
      control.kind === 'stress-direction' ? start + control.rate * duration : null,
    ),
  );
  return { time, curves: curves.filter(({ values }) => values.some((value) => value)) };
}
