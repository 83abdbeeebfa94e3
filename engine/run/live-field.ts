/** The one field that is being watched, and all layers, sent as often as costs the solver little. */
import type { Outputs } from '../declaration/outputs';
import type { Solver } from '../declaration/solver';
import { fieldsToDraw } from '../display/field-colours';
import { decimate } from '../display/slices';
import { Throttle } from './control';
import type { RunEvent } from './events';
import { fetchLayer } from './layers';

const MAX_CELLS = 2 ** 19;

export class LiveField {
  private readonly throttle = new Throttle(150, 0.025);
  private sentStep: number | undefined;

  /** `true` stands for the model's first field. */
  constructor(private watched: string | boolean | undefined) {}

  watch(name: string | undefined): void {
    this.watched = name;
    this.sentStep = undefined;
    this.throttle.reset();
  }

  /** Call between steps. `atRest` sends the latest state whatever it costs. */
  offer(solver: Solver, outputs: Outputs, emit: (event: RunEvent) => void, atRest = false): void {
    const name = this.watched === true ? (outputs.fields[0] ?? outputs.layers?.[0])?.name : this.watched;
    if (!name || !(atRest || this.throttle.due)) return;
    const { step, time } = solver.position();
    if (step === this.sentStep) return;
    this.sentStep = step;
    this.throttle.run(() => {
      const fields = fieldsToDraw(outputs.fields, name).map((output) => ({
        output,
        values: solver.field(output.name),
      }));
      const layers = outputs.layers?.map((output) => fetchLayer(solver, output));
      if (fields.length === 0 && !layers?.length) return;
      const { dataset, stride } = decimate({ domain: solver.domain(), fields }, MAX_CELLS);
      emit({ type: 'field', step, time, stride, dataset: { ...dataset, ...(layers && { layers }) } });
    });
  }
}
