/** Finite-element meshes: Gmsh's .msh and Abaqus's .inp. */
import { readAbaqus } from './abaqus';
import { readGmsh } from './gmsh';
import { convertMesh, type SourceMesh } from './source-mesh';
import { decodeText, readMixedBytes } from './text';
import { WordScanner } from './word-scanner';
import { extensionOf } from './detect';

export function isMeshFile(path: string): boolean {
  return ['msh', 'inp'].includes(extensionOf(path));
}

export async function readMesh(path: string): Promise<SourceMesh> {
  const bytes = await readMixedBytes(path);
  const isGmsh = extensionOf(path) === 'msh' || bytes.subarray(0, 64).includes('$MeshFormat');
  return convertMesh(
    path,
    isGmsh ? readGmsh(new WordScanner(path, bytes)) : readAbaqus(path, decodeText(bytes)),
  );
}
