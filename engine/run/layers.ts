/** Takes layers from a solver, and checks that their parts fit together. */
import { cellCount, valueCount, type Layer, type LayerOutput } from '../declaration/layers';
import { COMPONENT_COUNT } from '../declaration/outputs';
import type { Solver } from '../declaration/solver';

export function layerFault(layer: Layer): string | undefined {
  const { output, points, cells, fields } = layer;
  const count = points.length / 3;
  if (!Number.isInteger(count) || !Number.isInteger(cellCount(layer)))
    return 'a point or a cell is incomplete';
  if (!points.every(Number.isFinite)) return 'a point is not finite';
  if (cells?.some((point) => point < 0 || point >= count)) return 'a cell names a point that does not exist';
  for (const field of output.fields) {
    const values = fields?.[field.name];
    const [length, Values] = [
      valueCount(layer, field) * COMPONENT_COUNT[field.kind],
      field.kind === 'label' ? Int32Array : Float32Array,
    ];
    if (!(values instanceof Values) || values.length !== length)
      return `the field ${field.name} is not ${length} values in a ${Values.name}`;
  }
  return undefined;
}

/** The arrays are copied: a view would take the solver's whole memory with it to another process. */
export function fetchLayer(solver: Solver, output: LayerOutput): Layer {
  if (!solver.layer) throw new Error(`The layer ${output.name} is declared, but the solver gives no layers.`);
  const { points, cells, fields = {} } = solver.layer(output.name);
  const fault = layerFault({ output, points, cells, fields });
  if (fault) throw new Error(`In the layer ${output.name}, ${fault}.`);
  const copies = output.fields.map(({ name }) => [name, fields[name].slice()]);
  return { output, points: points.slice(), cells: cells?.slice(), fields: Object.fromEntries(copies) };
}
