/** The one field that is being watched, sent as often as costs the solver little. */
import type { FieldOutput } from '../declaration/outputs';
import type { Solver } from '../declaration/solver';
import { fieldsToDraw } from '../display/field-colours';
import { decimate } from '../display/slices';
import { Throttle } from './control';
import type { RunEvent } from './events';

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
  offer(solver: Solver, outputs: FieldOutput[], emit: (event: RunEvent) => void, atRest = false): void {
    const name = this.watched === true ? outputs[0]?.name : this.watched;
    if (!name || !(atRest || this.throttle.due)) return;
    const { step, time } = solver.position();
    if (step === this.sentStep) return;
    this.sentStep = step;
    this.throttle.run(() => {
      const fields = fieldsToDraw(outputs, name).map((output) => ({
        output,
        values: solver.field(output.name),
      }));
      if (fields.length === 0) return;
      emit({ type: 'field', step, time, ...decimate({ domain: solver.domain(), fields }, MAX_CELLS) });
    });
  }
}
