import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { drawLayer } from '../display/layer-colours';
import { pickCell, traceLayer } from '../display/layer-paths';
import { caseOf } from '../project/case';
import { Project } from '../project/project';
import { wholeAndInterrupted } from '../testing/interrupted';
import { loopModel } from '../testing/loop-model';
import { scratch } from '../testing/scratch';
import { layerFault } from './layers';
import { readIndex, readLayers } from './results';
import { startRun } from './runner';
import { simulate } from './simulate';

const NAMES = ['pad', 'loops', 'centres', 'fence'];
const python = (...args) => spawnSync('/usr/bin/python3', ['-c', ...args], { encoding: 'utf8' });

async function run(body) {
  const folder = scratch()('run');
  const events = [];
  const request = { case: caseOf(loopModel, { body }), folder, threads: 1, live: true };
  expect((await startRun([loopModel], request, (event) => events.push(event)).finished).status).toBe(
    'completed',
  );
  return { folder, events };
}

test.each([{}, { grid: false, space: 'solid' }])(
  'layers are streamed, stored, read back and reported: %o',
  async (body) => {
    const { folder, events } = await run(body);
    const { layers } = await simulate(loopModel, { body }, { layers: NAMES });
    const live = events.findLast(({ type }) => type === 'field').dataset.layers;
    for (const found of [live, readLayers(folder, 4)])
      for (const [at, name] of NAMES.entries()) {
        expect(found[at].points).toEqual(layers[name].points);
        expect(found[at].fields).toEqual(layers[name].fields);
      }
    expect(readLayers(folder, 0)[1].points.length).toBeLessThan(layers.loops.points.length);
    expect(fs.existsSync(`${folder}/fields.pvd`)).toBe(body.grid !== false);
    expect(fs.readFileSync(`${folder}/fields-loops.pvd`, 'utf8')).toContain('fields/frame-0004-loops.vtu');
    expect(fs.readFileSync(`${folder}/report.html`, 'utf8')).toContain('Pad, Loops, Centres, Fence');
  },
);

test('an empty layer is stored, and a cut file is reported', async () => {
  const { folder } = await run({ loops: [] });
  expect(readLayers(folder, 1)[1].points).toHaveLength(0);
  const file = `${folder}/fields/frame-0001-pad.vtu`;
  fs.truncateSync(file, fs.statSync(file).size - 60);
  expect(() => readLayers(folder, 1)).toThrow(/frame-0001-pad.vtu is damaged/);
});

test('layers survive a stop and a resume', async () => {
  const [whole, broken] = await wholeAndInterrupted(loopModel, {});
  expect(broken).toEqual(whole);
});

test('layers are saved in a project', async () => {
  const at = scratch();
  const project = Project.create([loopModel], at('work'));
  const { id } = await project.addRun('Run', caseOf(loopModel, { body: { grid: false } }));
  await startRun([loopModel], project.runRequest(id)).finished;
  await project.save(at('loops.slipline'));
  expect((await Project.open([loopModel], at('loops.slipline'), at('again'))).damage).toEqual([]);
  expect(readLayers(new Project([loopModel], at('again')).runFolder(id), 4)).toEqual(
    readLayers(project.runFolder(id), 4),
  );
});

test('a layer whose parts do not fit is named', async () => {
  const { pad } = (await simulate(loopModel, {}, { layers: NAMES })).layers;
  expect(layerFault({ ...pad, cells: Int32Array.of(0, 1, 2, 6) })).toMatch(/does not exist/);
  expect(layerFault({ ...pad, cells: Int32Array.of(0, 1, 4, 3) })).toMatch(/stress is not 6 values/);
});

test('a solid is drawn by its outer faces, and a dislocation with its stem on the side of the half-plane', async () => {
  const { folder } = await run({ space: 'solid' });
  const { domain } = readIndex(folder).frames[4];
  const [pad, , centres] = readLayers(folder, 4).map((layer) =>
    drawLayer(layer, 0, domain, { field: 'stress', measure: '12' }),
  );
  expect(pad.owners).toEqual(Int32Array.of(0, 0, 0, 0, 0, 1, 1, 1, 1, 1));
  expect(pad.range).toEqual([24, 48]);
  const view = {
    project: (x, y, z) => [100 + 10 * x, 100 - 10 * y, z],
    pixelsPerLength: 10,
    width: 200,
    height: 200,
  };
  expect([120, 140, 160].map((x) => pickCell(pad, view, x, 150))).toEqual([0, 1, undefined]);
  const ends = [];
  const note = (x, y) => ends.push([x, y].map(Math.round).join());
  traceLayer(centres, view, { begin: () => ({ moveTo: note, lineTo: note }), stroke() {} });
  expect(ends.slice(0, 4)).toEqual(['64,80', '76,80', '70,80', '70,71']);
});

test.skipIf(python('import vtkmodules').status !== 0)('VTK reads the layers and the origin', async () => {
  const { folder } = await run({ space: 'solid' });
  const script = `
import json, sys
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
def read(name):
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(sys.argv[1] + '/fields/frame-0004' + name)
    reader.Update()
    return reader.GetOutput()
grid, pad, loops, centres = map(read, ['.vti', '-pad.vtu', '-loops.vtu', '-centres.vtu'])
print(json.dumps([grid.GetBounds(), pad.GetCellType(1), pad.GetCell(1).GetBounds(), pad.GetCellData().GetArray('stress').GetTuple(0),
    loops.GetNumberOfCells(), centres.GetPointData().GetArray('burgers').GetTuple(0)]))`;
  const { stdout, stderr } = python(script, folder);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([
    [-8, 8, -8, 8, -8, 8],
    12,
    [3, 5, -6, -4, 0, 2],
    [22, 44, 66, 24, 46, 26],
    72,
    [1, 0, 0],
  ]);
});
