import fs from 'node:fs';
import { expect, test } from 'vitest';
import { faceNodes, looseness } from '../fem/conditions';
import { invertedElements, neighboursOf, toTetrahedra } from '../fem/mesh';
import { scratch } from '../testing/scratch';
import { hasTestData, testData } from '../testing/test-data';
import { readMesh } from './read-mesh';

function written(name, text, encoding = 'utf8') {
  const at = scratch();
  fs.writeFileSync(at(name), text, encoding);
  return readMesh(at(name));
}

const gmsh = (corners) =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n9 0 0 1\n$EndNodes\n$Elements\n1\n7 4 2 1 1 ${corners}\n$EndElements\n`;

test.skipIf(!hasTestData).each([
  ['neper/n20_tet.msh', 3606, 2201, 20],
  ['gmsh/two_grains_v4.msh', 98, 262, 2],
  ['gmsh/bicrystal_3D.msh', 18, 32, 2],
  ['abaqus/two_grains_tet.inp', 98, 257, 2],
  ['abaqus/cae_part.inp', 891, 640, 1],
])('%s', async (file, nodes, elements, grains) => {
  const { mesh, nodeCount, defect } = await readMesh(testData(file));
  expect([nodeCount, mesh.grain.length, mesh.grainCount, defect]).toEqual([
    nodes,
    elements,
    grains,
    undefined,
  ]);
  expect(invertedElements(toTetrahedra(mesh))).toEqual([]);
});

test.skipIf(!hasTestData)('Neper’s two conventions give the same orientations', async () => {
  const [old, recent] = await Promise.all(
    ['neper/n20_tet.msh', 'gmsh/two_grains_v4.msh'].map((file) => readMesh(testData(file))),
  );
  expect(old.orientations.subarray(0, 8)).toEqual(recent.orientations);
  expect(recent.orientations[1] / recent.orientations[0]).toBeCloseTo(-2.444015198417, 9);
});

test.skipIf(!hasTestData)('bricks are cut into tetrahedra that conform', async () => {
  const { mesh } = await readMesh(testData('abaqus/cae_part.inp'));
  const open = (of) => neighboursOf(of).filter((beyond) => beyond < 0).length;
  expect(open(toTetrahedra(mesh))).toBe(2 * open(mesh));
});

test('bad meshes are named with their cause', async () => {
  expect((await written('a.msh', gmsh('2 1 3 9'))).defect).toBe('element 7 is inverted or flat');
  await expect(written('b.msh', gmsh('1 2 3 4'))).rejects.toThrow('element 7 uses node 4');
  await expect(written('c.msh', gmsh('1 2 3 9').slice(0, -18))).rejects.toThrow(/line 1\d/);
  await expect(written('d.msh', '$MeshFormat\n4.1 1 8\n')).rejects.toThrow('binary');
  await expect(written('e.inp', '*Node\n1, 0, x, 0\n')).rejects.toThrow('line 2');
});

test('an input file in UTF-16, with continued lines and generated sets', async () => {
  const text =
    '\ufeff*NODE\r\n1,0,0,0\r\n2,1,0,0\r\n3,0,1,0\r\n4,0,0,1\r\n*ELEMENT,\r\nTYPE=c3d4\r\n1,1,2,\r\n3,4\r\n*Nset, nset=Base, generate\r\n1,3\r\n';
  const { mesh } = await written('f.inp', text, 'utf16le');
  expect([...faceNodes(mesh, 'BASE')]).toEqual([0, 1, 2]);
  expect(looseness(mesh, [7, 7, 7, 0])).toBeUndefined();
  expect(looseness(mesh, [7, 7, 0, 0])).toBe('the body is free to turn about an axis near x');
});
