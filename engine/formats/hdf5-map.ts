/** Tells the HDF5 formats apart by their layout, whatever the file's extension. */
import { readDream3d } from './dream3d';
import { readEdaxH5 } from './edax-h5';
import { readH5oina } from './h5oina';
import { withHdf5 } from './hdf5';
import { fileError, type ReadOptions } from './source-file';
import type { SourceMap } from './source-map';

export function readHdf5Map(path: string, options: ReadOptions): Promise<SourceMap> {
  return withHdf5(path, options, (root) => {
    const containers = root.find('DataStructure') ?? root.find('DataContainers');
    if (containers) return readDream3d(path, containers);
    // Newer EDAX files hold their scans under a sample and an area.
    let groups = root.children();
    for (let depth = 0; depth < 4; depth++, groups = groups.flatMap((group) => group.children())) {
      const scans = groups.filter(
        (group) => group.find('EBSD', 'Data', 'Euler') ?? group.find('EBSD', 'Data', 'Phi1'),
      );
      if (scans.length === 0) continue;
      const [scan] = scans;
      const warnings =
        scans.length > 1 ? [`The file has ${scans.length} scans. The first, "${scan.name}", was read.`] : [];
      return (scan.find('EBSD', 'Data', 'Euler') ? readH5oina : readEdaxH5)(path, scan, warnings);
    }
    throw fileError(
      path,
      'is an HDF5 file, but holds neither an Oxford or EDAX orientation map nor a DREAM.3D volume',
    );
  });
}
