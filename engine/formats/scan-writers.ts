/** Orientation maps as `.ang`, `.ctf` and CSV. The readers' changes of frame are undone on the way out. */
import { DEGREE, fromAxisAngle, inverse, multiply, quaternionAt, toBunge } from '../crystal/orientation';
import { LAUE_CLASSES, type Symmetry } from '../crystal/symmetry';
import type { Vector3 } from '../declaration/outputs';
import { frameRotation, type Frame } from '../microstructure/frames';
import { VOID, type Microstructure, type Phase } from '../microstructure/microstructure';
import { writeAll, writeAtomically } from '../project/atomic';
import { csvLines } from './csv-writer';
import { aStarToA } from './scan';
import { edaxCode, SPACE_GROUPS } from './vendor-phases';

/** Written where the source gave no lattice constant. Only the ratio c/a affects an orientation. */
const PLACEHOLDER = { a: 3, cOverA: 1.633 };
const ROWS_PER_WRITE = 8192;

const short = (value: number): number => Number(value.toPrecision(9));
const oneLine = (name: string): string => name.replace(/[\p{Cc}"]/gu, ' ');

function writeRows(
  file: string,
  header: string,
  voxels: [number, number],
  row: (voxel: number) => string,
): void {
  writeAtomically(file, (descriptor) => {
    writeAll(descriptor, header);
    for (let start = voxels[0]; start < voxels[1]; start += ROWS_PER_WRITE)
      writeAll(
        descriptor,
        Array.from({ length: Math.min(ROWS_PER_WRITE, voxels[1] - start) }, (_, k) => row(start + k)).join(
          '',
        ),
      );
  });
}

function positionOf({ size: [nx, ny], spacing }: Microstructure, voxel: number): number[] {
  return [voxel % nx, Math.floor(voxel / nx) % ny, Math.floor(voxel / (nx * ny))].map((index, axis) =>
    short(index * spacing[axis]),
  );
}

/** Bunge angles in radians in a vendor's frames, or nothing where there is no crystal. */
function anglesIn(
  { phases, phase, orientations, orientationIndex }: Microstructure,
  frame: Frame,
  xAlongAStar = false,
): (voxel: number) => Vector3 | undefined {
  const sample = inverse(frameRotation(frame));
  const crystal = phases.map((entry) => fromAxisAngle([0, 0, 1], xAlongAStar ? -aStarToA(entry) : 0));
  return (voxel) =>
    phase[voxel] < 0
      ? undefined
      : toBunge(
          multiply(
            multiply(sample, quaternionAt(orientations, orientationIndex[voxel])),
            crystal[phase[voxel]],
          ),
        );
}

/** A quality map's value, or `fallback` where it has none. */
function qualityOf(
  { quality = [] }: Microstructure,
  names: string[],
  fallback: number,
): (voxel: number) => number {
  const values = quality.find(({ output }) => names.includes(output.name))?.values;
  return (voxel) =>
    values && Number.isFinite(values[voxel]) ? Number(values[voxel].toPrecision(7)) : fallback;
}

function cellOf({ symmetry, latticeConstant: a = PLACEHOLDER.a, cOverA = PLACEHOLDER.cOverA }: Phase): {
  lengths: number[];
  angles: number[];
} {
  const hexagonal = symmetry === 'hexagonal';
  return {
    lengths: [a, a, hexagonal ? Number((a * cOverA).toFixed(5)) : a],
    angles: [90, 90, hexagonal ? 120 : 90],
  };
}

/** Writes the section `z`. */
export function writeAng(file: string, structure: Microstructure, frame: Frame, z: number): void {
  const {
    size: [nx, ny],
    spacing,
    phases,
    phase,
  } = structure;
  const phaseLines = phases.flatMap((entry, index) => [
    `Phase ${index + 1}`,
    `MaterialName\t${oneLine(entry.name)}`,
    'Formula\t',
    'Info\t',
    `Symmetry\t${edaxCode(entry.symmetry)}`,
    `LatticeConstants\t${Object.values(cellOf(entry)).flat().join(' ')}`,
    'NumberFamilies\t0',
    '',
  ]);
  const header = [
    ...['TEM_PIXperUM\t1', 'x-star\t0', 'y-star\t0', 'z-star\t0', 'WorkingDistance\t0', ''],
    ...phaseLines,
    ...[
      'GRID: SqrGrid',
      `XSTEP: ${short(spacing[0])}`,
      `YSTEP: ${short(spacing[1])}`,
      `NCOLS_ODD: ${nx}`,
      `NCOLS_EVEN: ${nx}`,
      `NROWS: ${ny}`,
      '',
    ],
    ...['OPERATOR: Slipline', '', 'SAMPLEID:', '', 'SCANID:', ''],
  ];
  const angles = anglesIn(structure, frame);
  const imageQuality = qualityOf(structure, ['image_quality', 'band_contrast'], 100);
  const confidence = qualityOf(structure, ['confidence_index'], 1);
  const fit = qualityOf(structure, ['fit', 'mean_angular_deviation'], 0);
  writeRows(file, header.map((line) => `# ${line}\n`).join(''), [z * nx * ny, (z + 1) * nx * ny], (voxel) => {
    const euler = angles(voxel);
    const printed = (euler ?? [4 * Math.PI, 4 * Math.PI, 4 * Math.PI]).map((angle) => angle.toFixed(6));
    // Three zeros would mark the point as not indexed.
    if (printed.every((angle) => Number(angle) === 0)) printed[0] = (2 * Math.PI).toFixed(6);
    const [x, y] = positionOf(structure, voxel);
    const id = euler && phases.length > 1 ? phase[voxel] + 1 : 0;
    return `${printed.join(' ')} ${x} ${y} ${imageQuality(voxel)} ${euler ? Math.max(confidence(voxel), 0) : -1} ${id} 1 ${fit(voxel)}\n`;
  });
}

/** A volume gets a Z column. */
export function writeCtf(file: string, structure: Microstructure, frame: Frame): void {
  const { size, spacing, phases, phase } = structure;
  const axes = size[2] > 1 ? ['X', 'Y', 'Z'] : ['X', 'Y'];
  const phaseLines = phases.map((entry) => {
    const { lengths, angles } = cellOf(entry);
    const laueGroup =
      LAUE_CLASSES.indexOf(entry.symmetry as Symmetry) + 1 || LAUE_CLASSES.indexOf('cubic') + 1;
    return [
      lengths.join(';'),
      angles.join(';'),
      oneLine(entry.name),
      laueGroup,
      entry.lattice ? SPACE_GROUPS[entry.lattice] : 0,
    ].join('\t');
  });
  const header = [
    ...['Channel Text File', 'Prj\tSlipline', 'Author\t[Unknown]', 'JobMode\tGrid'],
    ...axes.map((axis, index) => `${axis}Cells\t${size[index]}`),
    ...axes.map((axis, index) => `${axis}Step\t${short(spacing[index])}`),
    ...['AcqE1\t0', 'AcqE2\t0', 'AcqE3\t0'],
    'Euler angles refer to Sample Coordinate system (CS0)!\tMag\t0\tCoverage\t100\tDevice\t0\tKV\t0\tTiltAngle\t70\tTiltAxis\t0',
    `Phases\t${phases.length}`,
    ...phaseLines,
    ['Phase', ...axes, 'Bands', 'Error', 'Euler1', 'Euler2', 'Euler3', 'MAD', 'BC', 'BS'].join('\t'),
  ];
  const angles = anglesIn(structure, frame, true);
  const quality = [
    qualityOf(structure, ['mean_angular_deviation', 'fit'], 0),
    qualityOf(structure, ['band_contrast'], 255),
    qualityOf(structure, ['band_slope'], 255),
  ];
  writeRows(file, `${header.join('\r\n')}\r\n`, [0, phase.length], (voxel) => {
    const euler = angles(voxel);
    const row = [
      euler ? phase[voxel] + 1 : 0,
      ...positionOf(structure, voxel).slice(0, axes.length),
      ...(euler ? [8, 0] : [0, 3]),
      ...(euler ?? [0, 0, 0]).map((angle) => (angle / DEGREE).toFixed(4)),
      ...quality.map((valueAt) => valueAt(voxel)),
    ];
    return `${row.join('\t')}\r\n`;
  });
}

/** In the grid's own axes. Phases and grains count from 1; a void has phase −1, and an unindexed point phase 0. */
export function writeOrientationCsv(file: string, structure: Microstructure): void {
  const { phase, grain } = structure;
  const angles = anglesIn(structure, 'aligned');
  const header = csvLines([['x_um', 'y_um', 'z_um', 'phi1_deg', 'Phi_deg', 'phi2_deg', 'phase', 'grain']]);
  writeRows(file, header, [0, phase.length], (voxel) => {
    const euler = angles(voxel)?.map((angle) => short(angle / DEGREE));
    const labels = euler ? [phase[voxel] + 1, grain[voxel] + 1] : [phase[voxel] === VOID ? -1 : 0, -1];
    return csvLines([[...positionOf(structure, voxel), ...(euler ?? ['', '', '']), ...labels]]);
  });
}
