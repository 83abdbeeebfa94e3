/** EDAX's HDF5 (`.h5`, `.oh5`): named scans, each with EBSD/Header and the columns of an `.ang` file in EBSD/Data. */
import type { Frame } from '../microstructure/frames';
import type { Phase, QualityMap } from '../microstructure/microstructure';
import { EDAX_QUALITY, resolveEdaxPhases } from './ang';
import type { NumberArray } from './binary';
import type { Hdf5Node } from './hdf5';
import { requireGrid } from './limits';
import { mapOfScan, rasterPositions } from './scan';
import { qualityMap, type SourceMap } from './source-map';
import { describePhase, edaxSymmetry } from './vendor-phases';

/** The coordinate of a grid point without data. */
const NO_POSITION = -1111111;

function phasesOf(header: Hdf5Node): Map<number, Phase> {
  return new Map(
    (header.find('Phase')?.children() ?? []).map((group) => {
      const code = group.number('Symmetry') ?? group.number('LGsymID');
      const laue = /\[(.*)\]/.exec(group.text('Laue Group') ?? '')?.[1];
      const symmetry = edaxSymmetry(String(code)) ?? edaxSymmetry(laue ?? '');
      const lengths = [...'abc'].map((axis) => group.number(`Lattice Constant ${axis}`));
      const name = group.text('MaterialName') || group.text('Formula') || `Phase ${group.name}`;
      return [Number(group.name), describePhase(name, symmetry, lengths)];
    }),
  );
}

export async function readEdaxH5(path: string, scan: Hdf5Node, warnings: string[]): Promise<SourceMap> {
  const header = scan.get('EBSD', 'Header');
  const data = scan.get('EBSD', 'Data');
  const [nx = 1, ny = 1, dx, dy] = ['nColumns', 'nRows', 'Step X', 'Step Y'].map((name) =>
    header.number(name),
  );
  const cells = requireGrid(path, [nx, ny, 1]);
  const points = requireGrid(path, [data.get('Phi1').length, 1, 1]);
  const isRaster = header.text('Grid Type') !== 'HexGrid' && cells === points && dx && dy;

  const x = await data.get('X Position').numbers(points);
  const kept = new Int32Array(points)
    .map((_, point) => point)
    .filter((point) => isRaster || x[point] !== NO_POSITION);
  const column = async (name: string): Promise<NumberArray> => {
    const values = await data.get(name).numbers(points);
    return kept.length === points ? values : Float64Array.from(kept, (point) => values[point]);
  };
  const angles = [await column('Phi1'), await column('Phi'), await column('Phi2')];
  const euler = new Float64Array(3 * kept.length).map((_, at) => angles[at % 3][Math.floor(at / 3)]);
  const ids = Int32Array.from(await column('Phase'), (id, point) =>
    x[kept[point]] === NO_POSITION ? -1 : id,
  );
  const quality: QualityMap[] = [];
  for (const [dataset, name, label, unit] of EDAX_QUALITY)
    if (data.find(dataset))
      quality.push(qualityMap(name, label, Float32Array.from(await column(dataset)), unit));
  const confidence = quality.find(({ output }) => output.name === 'confidence_index')?.values;

  const map = mapOfScan({
    path,
    ...resolveEdaxPhases({ path }, phasesOf(header), { euler, ids, confidence }),
    format: 'edax-h5',
    position: isRaster
      ? rasterPositions(nx, ny, dx, dy)
      : [await column('X Position'), await column('Y Position')],
    claimed: { size: [nx, ny], step: [dx, dy] },
    euler,
    degrees: false,
    quality,
    warnings,
  });
  const setting = header.find('Coordinate System')?.number('ID') ?? 0;
  const stated = [1, 2, 3, 4].includes(setting);
  return { ...map, frame: { preset: stated ? (`edax-${setting}` as Frame) : 'edax-2', stated } };
}
