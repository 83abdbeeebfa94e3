/** Turns any kind of field into one colour per cell. */
import { quaternionAt } from '../crystal/orientation';
import { COMPONENT_COUNT, type Dataset, type FieldOutput, type Vector3 } from '../declaration/outputs';
import { colourTable, labelColour, type Colour, type ColourMapName } from './colour-maps';
import { ipfColour } from './inverse-pole-figure';
import { measureField } from './measures';
import { finiteRange, type Range } from './ticks';

export interface Colouring {
  /** See `measuresOf`. */
  measure?: string;
  map?: ColourMapName;
  /** The values at the ends of the map; by default the least and the greatest. */
  range?: Range;
  /** The sample direction of inverse-pole-figure colours; z by default. */
  direction?: Vector3;
}

/** The named field, followed by `phase` if it is an orientation, whose colours depend on each phase's symmetry. */
export function fieldsToDraw(fields: FieldOutput[], name: string): FieldOutput[] {
  const wanted = fields.filter((field) => field.name === name);
  return wanted[0]?.kind === 'orientation'
    ? [...wanted, ...fields.filter((field) => field.name === 'phase')]
    : wanted;
}

/**
 * Red, green, blue and opacity for each cell of the named field. Cells without a value are transparent.
 * `range` is absent for labels, orientations and colours.
 */
export function colourField(
  { domain, fields }: Dataset,
  name: string,
  { measure, map = 'viridis', range, direction = [0, 0, 1] }: Colouring = {},
): { pixels: Uint8ClampedArray<ArrayBuffer>; range?: Range } {
  const field = fields.find(({ output }) => output.name === name);
  if (!field) throw new Error(`The dataset has no field ${name}.`);
  const { output, values } = field;
  const cells = values.length / COMPONENT_COUNT[output.kind];
  const paint = (colourOf: (cell: number) => Colour | undefined): Uint8ClampedArray<ArrayBuffer> => {
    const pixels = new Uint8ClampedArray(4 * cells);
    for (let cell = 0; cell < cells; cell++) {
      const colour = colourOf(cell);
      if (!colour) continue;
      for (let c = 0; c < 3; c++) pixels[4 * cell + c] = colour[c];
      pixels[4 * cell + 3] = 255;
    }
    return pixels;
  };

  if (output.kind === 'label') {
    const known: Colour[] = [];
    return {
      pixels: paint((cell) =>
        values[cell] < 0 ? undefined : (known[values[cell]] ??= labelColour(values[cell])),
      ),
    };
  }
  if (output.kind === 'colour')
    return {
      pixels: paint((cell) => [
        255 * values[3 * cell],
        255 * values[3 * cell + 1],
        255 * values[3 * cell + 2],
      ]),
    };
  if (output.kind === 'orientation') {
    const phases = fields.find((candidate) => candidate.output.name === 'phase')?.values;
    const pixels = paint((cell) => {
      const phase = phases?.[cell] ?? 0;
      if (phase < 0 || Number.isNaN(values[4 * cell])) return undefined;
      return ipfColour(quaternionAt(values, cell), direction, domain.phases?.[phase]?.symmetry ?? 'unknown');
    });
    return { pixels };
  }
  const measured = measureField(output, values, measure);
  const [low, high] = range ?? finiteRange(measured);
  const table = colourTable(map);
  const pixels = paint((cell) => {
    if (Number.isNaN(measured[cell])) return undefined;
    const level = high > low ? (measured[cell] - low) / (high - low) : 0;
    return table[Math.round(255 * Math.max(0, Math.min(1, level)))];
  });
  return { pixels, range: [low, high] };
}
