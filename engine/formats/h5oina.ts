/** Oxford's H5OINA: numbered acquisitions, each with EBSD/Header and EBSD/Data. Angles are in radians. */
import { DEGREE } from '../crystal/orientation';
import type { Phase, QualityMap } from '../microstructure/microstructure';
import { OXFORD_QUALITY } from './ctf';
import type { Hdf5Node } from './hdf5';
import { requireGrid } from './limits';
import { mapOfScan, rasterPositions, resolvePhases } from './scan';
import { qualityMap, type SourceMap } from './source-map';
import { describePhase, oxfordSymmetry } from './vendor-phases';

function phasesOf(header: Hdf5Node): Map<number, Phase> {
  return new Map(
    (header.find('Phases')?.children() ?? []).map((group) => {
      const lengths = group.find('Lattice Dimensions')?.values().map(Number);
      const name = group.text('Phase Name') || `Phase ${group.name}`;
      return [
        Number(group.name),
        describePhase(name, oxfordSymmetry(group.number('Laue Group')), lengths, group.number('Space Group')),
      ];
    }),
  );
}

export async function readH5oina(
  path: string,
  acquisition: Hdf5Node,
  warnings: string[],
): Promise<SourceMap> {
  const header = acquisition.get('EBSD', 'Header');
  const raw = acquisition.get('EBSD', 'Data');
  const processed = acquisition.find('Data Processing');
  const cleaned = processed?.find('Data', 'Euler') ? processed : undefined;
  if (cleaned)
    warnings.push('The file also holds processed orientations, which are used in place of the raw ones.');
  const data = cleaned?.get('Data') ?? raw;

  const [nx = 1, ny = 1, dx, dy] = ['X Cells', 'Y Cells', 'X Step', 'Y Step'].map((name) =>
    header.number(name),
  );
  const cells = requireGrid(path, [nx, ny, 1]);
  const points = requireGrid(path, [data.get('Phase').length, 1, 1]);
  const ids = await data.get('Phase').numbers(points);
  const euler = await data.get('Euler').numbers(3 * points);
  // X and Y are optional, and may be NaN outside the scanned area.
  const position =
    cells === points && dx
      ? rasterPositions(nx, ny, dx, dy || dx)
      : [await raw.get('X').numbers(points), await raw.get('Y').numbers(points)];
  if (position.some((values) => values.some(Number.isNaN)))
    throw raw.error('has positions that are not numbers');

  const quality: QualityMap[] = [];
  for (const [, name, label, unit] of OXFORD_QUALITY) {
    const values = await (data.find(label) ?? raw.find(label))?.numbers(points);
    if (values)
      quality.push(
        qualityMap(
          name,
          label,
          Float32Array.from(values, (value) => (unit ? value / DEGREE : value)),
          unit,
        ),
      );
  }
  const scanRotation = header.number('Scanning Rotation Angle') ?? 0;
  if (Math.abs(scanRotation) > DEGREE)
    warnings.push(
      `The scan was rotated by ${Math.round(scanRotation / DEGREE)}°. Take that into account when choosing the reference frame.`,
    );
  const declared = phasesOf(cleaned?.find('Header', 'Phases') ? cleaned.get('Header') : header);
  const map = mapOfScan({
    path,
    ...resolvePhases({ path }, declared, ids, (point) => !(ids[point] > 0)),
    format: 'h5oina',
    position,
    claimed: { size: [nx, ny], step: [dx, dy] },
    euler,
    degrees: false,
    xAlongAStar: true,
    quality,
    warnings,
  });
  return { ...map, frame: { preset: 'oxford', stated: false } };
}
