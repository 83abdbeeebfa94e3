/** Where stresses are sampled for the user, and the outputs that both solvers make from them. */
import { vonMises } from '../../../crystal/tensor';
import { boxDomain, type LayerData } from '../../../declaration/layers';
import type { Preview } from '../../../declaration/model';
import type { Domain, Vector3 } from '../../../declaration/outputs';
import { positionOf } from '../../../fem/mesh';
import { isosurface } from '../../../numerics/isosurface';
import { distance, scaled } from '../../../numerics/vector3';
import { BODY_LAYER } from '../ddd-core/line-layers';
import { pointsAlong } from '../ddd-core/stress-field';
import { boxOf, ellipsoidGrid, type Body } from './body';
import { frontLayer, type Front } from './fronts';
import { INCLUSIONS, linesOutput } from './outputs';
import type { Parameters } from './schema';
import type { Setup } from './setup';

type Output = Parameters['output'];

export function domainOf(body: Body, { cells }: Output): Domain {
  const { low, high } = boxOf(body);
  const box = boxDomain(low, high, 'nm');
  return cells > 0 ? { ...box, size: [cells, cells, cells], spacing: scaled(body.size, 1 / cells) } : box;
}

export function profilePoints({ profiles }: Output): Float64Array {
  return Float64Array.from(profiles.flatMap(({ from, to, points }) => [...pointsAlong(from, to, points)]));
}

/** The rows of the table `profiles`, from the stress at `profilePoints`. Points outside the solid are left out. */
export function profileRows(output: Output, stress: Float64Array): number[][] {
  const positions = profilePoints(output);
  let point = 0;
  return output.profiles
    .flatMap(({ from, points }, profile) =>
      Array.from({ length: points }, () => {
        const [position, tensor] = [positionOf(positions, point), stress.subarray(6 * point, 6 * ++point)];
        return [profile + 1, distance(from, position), ...position, ...tensor, vonMises(tensor)];
      }),
    )
    .filter((row) => row.every(Number.isFinite));
}

export function vonMisesMap(stress: Float32Array): Float32Array {
  return new Float32Array(stress.length / 6).map((_, cell) => vonMises(stress, 6 * cell));
}

export function isosurfaceLayer(body: Body, output: Output, stress: Float32Array): LayerData {
  const { size, spacing, origin } = domainOf(body, output);
  const values = vonMisesMap(stress).map((value) => value || 0);
  const { points, cells } = isosurface(values, size, spacing, output.isosurface);
  return { points: points.map((x, at) => x + (origin as Vector3)[at % 3] + spacing[at % 3] / 2), cells };
}

/** The sides of each layer, as quadrilaterals. */
function outlineLayer({ size, layers, pillar }: Body): LayerData {
  const around = pillar
    ? Array.from({ length: 24 }, (_, at) =>
        [Math.cos, Math.sin].map((part) => (size[0] / 2) * part((Math.PI * at) / 12)),
      )
    : [0, 1, 2, 3].map((at) => [size[0] * (at < 2 ? 0.5 : -0.5), size[1] * (at % 3 ? 0.5 : -0.5)]);
  const corners = layers.flatMap(({ bottom, top }) =>
    around.flatMap((here, at) => {
      const next = around[(at + 1) % around.length];
      return [...here, bottom, ...next, bottom, ...next, top, ...here, top];
    }),
  );
  return { points: Float32Array.from(corners) };
}

function inclusionLayer({ inclusions }: Body): LayerData {
  const quads = inclusions.flatMap((inclusion) =>
    ellipsoidGrid(inclusion).flatMap((row, latitude, rows) =>
      (latitude > 0 ? row.slice(1) : []).map((point, at) => ({
        corners: [...rows[latitude - 1][at], ...row[at], ...point, ...rows[latitude - 1][at + 1]],
        kind: +(inclusion.material >= 0),
      })),
    ),
  );
  return {
    points: Float32Array.from(quads.flatMap(({ corners }) => corners)),
    fields: { kind: Int32Array.from(quads, ({ kind }) => kind) },
  };
}

export const shapeLayer = (name: string, body: Body): LayerData =>
  name === 'body' ? outlineLayer(body) : inclusionLayer(body);

export function previewOf({ body, parameters, families }: Setup, fronts: Front[]): Preview {
  const shapes = [BODY_LAYER, ...(body.inclusions.length > 0 ? [INCLUSIONS] : [])];
  return {
    dataset: {
      domain: domainOf(body, { ...parameters.output, cells: 0 }),
      fields: [],
      layers: [
        ...shapes.map((output) => ({ output, ...shapeLayer(output.name, body) })),
        { output: linesOutput(families), ...frontLayer(fronts, families, body) },
      ],
    },
  };
}
