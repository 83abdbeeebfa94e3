/** The constants of one phase of DAMASK's material.yaml. What Slipline cannot simulate is refused by name. */
import { basename } from 'node:path';
import { materialSchema, type Material, type Plasticity } from '../crystal/material';
import {
  parallel,
  slipSystems,
  systemCount,
  type Lattice,
  type SlipFamilyName,
} from '../crystal/slip-systems';
import type { Phase } from '../microstructure/microstructure';
import { interactionTypes } from './damask-interaction';
import type { DamaskMaterial } from './damask-material';
import { fileError } from './source-file';
import type { YamlValue } from './yaml-file';

/** In the order of `N_sl`. */
export const DAMASK_FAMILIES: Record<Lattice, SlipFamilyName[]> = {
  fcc: ['fcc-octahedral', 'fcc-110'],
  bcc: ['bcc-110', 'bcc-112', 'bcc-123'],
  hcp: ['hcp-basal', 'hcp-prismatic', 'hcp-pyramidal-a', 'hcp-pyramidal-1', 'hcp-pyramidal-2'],
};

type Interaction = Extract<Plasticity, { law: 'phenopowerlaw' }>['interaction'];

const megapascals = (pascals: number): number => Number((pascals / 1e6).toPrecision(14));

/** Keys that change no result. */
const REMARKS = ['type', 'references', 'output'];
const SLIP_KEYS = ['N_sl', 'dot_gamma_0_sl', 'n_sl', 'a_sl', 'xi_0_sl', 'xi_inf_sl', 'h_0_sl-sl', 'h_sl-sl'];
/** These act only through twins. */
const TWIN_KEYS = /^(c_[1-4]|.*[_-]tw([_-].*)?)$/;

function elasticityOf(elastic: YamlValue, lattice: Lattice): unknown {
  const type = elastic.get('type');
  if (type.text() !== 'Hooke')
    throw type.error(`the elastic law ${type.text()} is not supported, only Hooke`);
  const varying = elastic.entries().find(([key]) => key.includes(',T'));
  if (varying) throw varying[1].error('temperature-dependent stiffness is not supported');
  const indices = lattice === 'hcp' ? ['11', '12', '13', '33', '44'] : ['11', '12', '44'];
  // DAMASK does not read constants that the symmetry fixes.
  elastic.allowOnly([...REMARKS, 'T_ref', ...['11', '12', '13', '33', '44', '66'].map((ij) => `C_${ij}`)]);
  const constants = indices.map((ij) => [`c${ij}`, megapascals(elastic.get(`C_${ij}`).number())]);
  return { symmetry: lattice === 'hcp' ? 'hexagonal' : 'cubic', ...Object.fromEntries(constants) };
}

function interactionOf(list: YamlValue, families: SlipFamilyName[]): Interaction {
  const values = list.numbers();
  const systems = families.flatMap((family) => slipSystems(family));
  const types = interactionTypes(systems);
  const needed = Math.max(...types.flat());
  if (needed > values.length)
    throw list.error(`has ${values.length} values, but these slip families need ${needed}`);
  const rows = types.map((row) => row.map((type) => values[type - 1]));

  const found = { self: new Set<number>(), coplanar: new Set<number>(), other: new Set<number>() };
  rows.forEach((row, i) =>
    row.forEach((value, j) =>
      found[i === j ? 'self' : parallel(systems[i].normal, systems[j].normal) ? 'coplanar' : 'other'].add(
        value,
      ),
    ),
  );
  if (Object.values(found).some(({ size }) => size > 1)) return { type: 'matrix', rows };
  const [self] = found.self;
  const [coplanar = self] = found.coplanar;
  const [other = coplanar] = found.other;
  return { type: 'planes', self, coplanar, other };
}

function refuseOtherMechanisms(plastic: YamlValue): void {
  const twins = plastic.optional('N_tw');
  if (twins?.numbers().some((count) => count !== 0)) throw twins.error('twinning is not supported');
  const nonSchmid = plastic.optional('a_non-Schmid') ?? plastic.optional('a_nonSchmid');
  const coefficients = nonSchmid
    ?.items()
    .flatMap((item) => (item.isList() ? item.numbers() : [item.number()]));
  if (nonSchmid && coefficients?.some((value) => value !== 0))
    throw nonSchmid.error('non-Schmid slip is not supported');
  const harmless = plastic
    .entries()
    .map(([key]) => key)
    .filter((key) => TWIN_KEYS.test(key) || /^(atol_|a_non-?Schmid$)/.test(key));
  plastic.allowOnly([...REMARKS, ...SLIP_KEYS, ...harmless]);
}

function plasticityOf(plastic: YamlValue | undefined, lattice: Lattice): unknown {
  const law = plastic?.get('type').text();
  if (!plastic || law === 'none') return { law: 'none' };
  if (law !== 'phenopowerlaw')
    throw plastic.get('type').error(`the plastic law ${law} is not supported, only phenopowerlaw and none`);
  refuseOtherMechanisms(plastic);

  const counts = plastic.optional('N_sl')?.numbers() ?? [];
  const active = counts.flatMap((count, index) => {
    if (count === 0) return [];
    const family = DAMASK_FAMILIES[lattice].at(index);
    if (!family)
      throw plastic
        .get('N_sl')
        .error(`this lattice has only ${DAMASK_FAMILIES[lattice].length} slip families`);
    if (count !== systemCount(family))
      throw plastic
        .get('N_sl')
        .error(
          `partial slip families are not supported: ${family} has ${systemCount(family)} systems, not ${count}`,
        );
    return [{ family, index }];
  });
  if (active.length === 0) return { law: 'none' };

  /** One value for all families, or one for each. */
  const constant = (key: string, index: number): number => {
    const value = plastic.get(key);
    if (!value.isList()) return value.number();
    const items = value.items();
    if (items.length !== counts.length)
      throw value.error(`must have one value for each of the ${counts.length} entries of N_sl`);
    const perSystem = items[index].isList() ? items[index].numbers() : [items[index].number()];
    if (new Set(perSystem).size !== 1)
      throw value.error('values that differ within a slip family are not supported');
    return perSystem[0];
  };
  return {
    law: 'phenopowerlaw',
    families: active.map(({ family, index }) => ({
      family,
      referenceRate: constant('dot_gamma_0_sl', index),
      exponent: constant('n_sl', index),
      xi0: megapascals(constant('xi_0_sl', index)),
      xiInf: megapascals(constant('xi_inf_sl', index)),
      h0: megapascals(constant('h_0_sl-sl', index)),
      a: constant('a_sl', index),
    })),
    interaction: interactionOf(
      plastic.get('h_sl-sl'),
      active.map(({ family }) => family),
    ),
  };
}

export function damaskPhaseMaterial({ path, phases, definitions }: DamaskMaterial, index: number): Material {
  const definition = definitions[index];
  const { name, lattice, cOverA } = phases[index];
  definition.allowOnly(
    ['lattice', 'c/a', 'rho', 'references', 'mechanical'],
    'is not supported: only mechanics is solved',
  );
  if (!lattice) throw definition.error('"lattice" is missing');
  const mechanical = definition.get('mechanical');
  mechanical.allowOnly(['output', 'references', 'elastic', 'plastic']);
  const { data, error } = materialSchema.safeParse({
    kind: 'crystal',
    name,
    source: `Read from ${basename(path)}.`,
    lattice,
    ...(cOverA !== undefined && { cOverA }),
    elasticity: elasticityOf(mechanical.get('elastic'), lattice),
    plasticity: plasticityOf(mechanical.optional('plastic'), lattice),
  });
  if (error)
    throw definition.error(
      error.issues.map(({ path: key, message }) => `${key.join('.')} ${message}`).join('; '),
    );
  return data;
}

/** The constants for each phase of a microstructure: by name; or else in order, if the counts agree; or else the file's only phase. */
export function damaskMaterialsFor(phases: Phase[], file: DamaskMaterial, notes: string[]): Material[] {
  const names = file.phases.map(({ name }) => name);
  const byName = phases.map(({ name }) =>
    names.includes(name)
      ? names.indexOf(name)
      : names.findIndex((other) => other.toLowerCase() === name.toLowerCase()),
  );
  const spare = names.map((_, index) => index).filter((index) => !byName.includes(index));
  return phases.map((phase, position) => {
    let index = byName[position];
    if (index < 0) {
      if (names.length !== 1 && names.length !== phases.length)
        throw fileError(
          file.path,
          `has no phase named "${phase.name}", only ${names.join(', ')}. Rename one to match`,
        );
      index = spare.shift() ?? 0;
      notes.push(`The phase "${phase.name}" got the constants of ${names[index]} in ${basename(file.path)}.`);
    }
    const { symmetry } = file.phases[index];
    if (phase.symmetry !== 'unknown' && symmetry !== 'unknown' && phase.symmetry !== symmetry)
      throw fileError(
        file.path,
        `${names[index]} is ${symmetry}, but the phase "${phase.name}" is ${phase.symmetry}`,
      );
    return damaskPhaseMaterial(file, index);
  });
}
