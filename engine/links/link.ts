/** Makes a polycrystal's case from a finished run of a smaller scale, and says what that assumes. */
import type { Material, PhaseMaterial } from '../crystal/material';
import {
  LINK_TITLES,
  type FinishedRun,
  type FlowStress,
  type LinkName,
  type PlaneLattice,
} from '../declaration/links';
import type { Model } from '../declaration/model';
import { columnIndex } from '../declaration/outputs';
import { InputError } from '../errors';
import { formatNumber } from '../format';
import { writeMicrostructure } from '../formats/write-map';
import { fileGeometry } from '../microstructure/file-geometry';
import { findModel, presetCase, resolveCase, type Case } from '../project/case';
import { memberOf } from '../project/json-schema';
import type { LinkRecord } from '../project/unpack';
import { readField, readResults, readRows } from '../run/results';
import { keyOf } from '../studies/parameters';
import { GRAIN_SPREAD, grainsOfLattice, NEIGHBOUR_DISTANCE } from './plane-grains';

export interface LinkRequest {
  link: LinkName;
  run: { name: string; folder: string; case: Case };
  /** The case to change. Unless it is a polycrystal's, the first polycrystal model's default takes its place. */
  base?: Case;
  /** Where to write the microstructure, if the link makes one. It ends in `.csv`. */
  mapFile: string;
}

/** A polycrystal's two parts that a link changes. */
interface Change extends Pick<LinkRecord, 'result' | 'assumptions'> {
  geometry?: unknown;
  phases: PhaseMaterial[];
}

const REFERENCE_RATE = 0.001;

function finishedRun(folder: string, parameters: unknown): FinishedRun<unknown> {
  const { outputs, frames } = readResults(folder);
  return {
    parameters,
    column(output, name) {
      const place = columnIndex(outputs, output, name);
      return place < 0 ? [] : readRows(folder, output).map((row) => row[place]);
    },
    field: (name) =>
      outputs.fields.some((found) => found.name === name)
        ? readField(folder, frames.length - 1, name)
        : undefined,
  };
}

async function withGrains(lattice: PlaneLattice, crystals: Material[], file: string): Promise<Change> {
  const { structure, liquid } = grainsOfLattice(lattice);
  const material = crystals.find((crystal) => crystal.lattice === 'fcc');
  if (!material)
    throw new InputError('The grains become face-centred cubic, but the set-up has no such material.');
  await writeMicrostructure(file, structure, { materials: [material] });
  const [nx, ny] = structure.size;
  const triangular = lattice.lattice === 'triangular';
  return {
    geometry: fileGeometry(file),
    phases: [material],
    result: `${structure.grainCount} grains on ${nx} × ${ny} voxels`,
    assumptions: [
      `The ${lattice.lattice} lattice is taken as the ${triangular ? '(111)' : '(001)'} plane of ${material.name}, with its rows of atoms along ⟨110⟩. Every grain shares that normal, along z, so colour the map along x to tell them apart.`,
      ...(triangular
        ? [
            'One layer cannot tell a (111) crystal from its twin. Each grain is given the stacking that needs the least rotation.',
          ]
        : []),
      `Regions within ${GRAIN_SPREAD}° of their mean are grains. Boundaries, dislocations and ${formatNumber(100 * liquid, 2)}% of liquid are given to the nearest grain, and strain within grains is dropped.`,
      'The grains are columnar and periodic.',
      `Atoms are taken as ${formatNumber(1000 * NEIGHBOUR_DISTANCE)} nm apart. Crystal plasticity has no length scale, so it does not give the strength of grains this small.`,
    ],
  };
}

function withResistance(
  { resolved, assumptions }: FlowStress,
  phases: PhaseMaterial[],
  source: string,
): Change {
  const material = phases.find((phase): phase is Material => phase.kind === 'crystal');
  const law = material?.plasticity;
  if (!material || (law?.law !== 'voce' && law?.law !== 'phenopowerlaw'))
    throw new InputError(
      'A flow stress can set the slip resistance of the Voce and saturation laws only. Choose one for the first material.',
    );
  const first = law.law === 'voce' ? law.families[0].tau0 : law.families[0].xi0;
  const scaled = (stress: number): number => Number(((stress * resolved) / first).toPrecision(4));
  const referenceRate = REFERENCE_RATE;
  const plasticity =
    law.law === 'voce'
      ? {
          ...law,
          families: law.families.map((family) => ({ ...family, referenceRate, tau0: scaled(family.tau0) })),
        }
      : {
          ...law,
          families: law.families.map((family) => ({
            ...family,
            referenceRate,
            xi0: scaled(family.xi0),
            xiInf: scaled(family.xiInf),
          })),
        };
  const result = `An initial slip resistance of ${formatNumber(resolved, 3)} MPa`;
  const linked: Material = {
    ...material,
    name: `${material.name.slice(0, 100)}, with a simulated slip resistance`,
    source: `${result}, from ${source}. Other constants: ${material.source}`.slice(0, 2000),
    plasticity,
  };
  return {
    phases: phases.map((phase) => (phase === material ? linked : phase)),
    result,
    assumptions: [
      ...assumptions,
      `The stress is taken as independent of rate, and applied at a slip rate of ${REFERENCE_RATE}/s. The drag at the simulation’s far higher rate is in it, so it is an upper bound for slow tests.`,
      `It is given to the first slip family of ${material.name}${law.families.length > 1 ? ', and the others keep their ratios to it' : ''}. Elasticity, rate sensitivity and hardening stay that material’s.`,
      'It comes from one random realisation of one specimen size.',
    ],
  };
}

export async function linkRun(
  models: readonly Model[],
  { link, run, base, mapFile }: LinkRequest,
): Promise<{ case: Case; record: LinkRecord }> {
  const source = findModel(models, run.case.model);
  const isPolycrystal = (model: Model): boolean =>
    Boolean(keyOf(model, 'microstructure') && keyOf(model, 'phases'));
  const own = base && findModel(models, base.model);
  const model = own && isPolycrystal(own) ? own : models.find(isPolycrystal);
  if (!source.links?.[link] || !model) throw new InputError(`${source.id} has no link "${link}"`);
  if (readResults(run.folder).summary.status === 'failed')
    throw new InputError('The run has failed, so its results are not handed on.');

  const target = base && model === own ? resolveCase(models, base) : presetCase(model);
  const [geometryKey = '', phasesKey = ''] = [keyOf(model, 'microstructure'), keyOf(model, 'phases')];
  const phases = memberOf(target.parameters, phasesKey) as PhaseMaterial[];
  const finished = finishedRun(run.folder, run.case.parameters);
  const {
    geometry,
    phases: changed,
    ...record
  } = link === 'grains'
    ? await withGrains(
        source.links[link](finished),
        phases.filter((phase) => phase.kind === 'crystal'),
        mapFile,
      )
    : withResistance(source.links[link](finished), phases, `the ${source.id} run “${run.name}”`);
  const parameters = {
    ...(target.parameters as object),
    [phasesKey]: changed,
    ...(geometry ? { [geometryKey]: geometry } : {}),
  };
  return {
    case: resolveCase(models, { ...target, parameters }),
    record: {
      from: `${run.name} (${source.id})`,
      title: LINK_TITLES[link],
      created: new Date().toISOString(),
      ...record,
    },
  };
}
