/** DAMASK's material.yaml for a microstructure. */
import { Document, stringify, visit } from 'yaml';
import type { Elasticity, Material, PhaseMaterial, Plasticity } from '../crystal/material';
import { quaternionAt, type Quaternion } from '../crystal/orientation';
import { parallel, slipSystems, systemCount } from '../crystal/slip-systems';
import { renumber } from '../microstructure/grains';
import type { Microstructure } from '../microstructure/microstructure';
import { writeAll, writeAtomically } from '../project/atomic';
import { interactionTypes } from './damask-interaction';
import { PEARSON_SYMBOLS } from './damask-material';
import { DAMASK_FAMILIES } from './damask-phase';

type Saturating = Extract<Plasticity, { law: 'phenopowerlaw' }>;

const pascals = (megapascals: number): number => Number((megapascals * 1e6).toPrecision(12));

/** DAMASK has no voids, so they become a solid this soft. */
const SOFT_SOLID: Material = {
  kind: 'crystal',
  name: 'Void',
  source: '',
  lattice: 'fcc',
  elasticity: { symmetry: 'isotropic', youngsModulus: 100, poissonRatio: 0 },
  plasticity: { law: 'none' },
};

function hooke(elasticity: Elasticity, hexagonal: boolean): object {
  if (elasticity.symmetry !== 'isotropic') {
    const { symmetry: _, ...constants } = elasticity;
    return {
      type: 'Hooke',
      ...Object.fromEntries(
        Object.entries(constants).map(([key, value]) => [`C_${key.slice(1)}`, pascals(value)]),
      ),
    };
  }
  const { youngsModulus, poissonRatio } = elasticity;
  const c44 = youngsModulus / (2 * (1 + poissonRatio));
  const c12 = (2 * c44 * poissonRatio) / (1 - 2 * poissonRatio);
  const cubic = { c11: c12 + 2 * c44, c12, c44 };
  return hooke(
    hexagonal
      ? { ...cubic, symmetry: 'hexagonal', c13: c12, c33: cubic.c11 }
      : { ...cubic, symmetry: 'cubic' },
    hexagonal,
  );
}

/** With a = 1 the two laws agree if θ₁ = 0. Otherwise the linear term's gain at Γ = 1 joins the saturation. */
function saturatingFromVoce({ families, interaction }: Extract<Plasticity, { law: 'voce' }>): Saturating {
  return {
    law: 'phenopowerlaw',
    interaction,
    families: families.map(({ tau0, tau1, theta0, theta1, ...flow }) => {
      const gain = tau1 + theta1;
      return {
        ...flow,
        xi0: tau0,
        xiInf: tau0 + gain,
        h0: gain > 0 ? ((tau1 > 0 ? theta0 : theta1) * (tau0 + gain)) / gain : 0,
        a: 1,
      };
    }),
  };
}

/** One coefficient for each of DAMASK's interaction types, if the matrix has no finer structure. */
function interactionList({ families, interaction }: Saturating): number[] | undefined {
  const systems = families.flatMap(({ family }) => slipSystems(family));
  const values: (number | undefined)[] = [];
  for (const [i, row] of interactionTypes(systems).entries()) {
    for (const [j, type] of row.entries()) {
      const kind = i === j ? 'self' : parallel(systems[i].normal, systems[j].normal) ? 'coplanar' : 'other';
      const value = interaction.type === 'matrix' ? interaction.rows[i][j] : interaction[kind];
      if ((values[type - 1] ??= value) !== value) return undefined;
    }
  }
  return Array.from(values, (value) => value ?? 1);
}

function phenopowerlaw({ lattice }: Material, law: Saturating): object | undefined {
  const positions = law.families.map(({ family }) => DAMASK_FAMILIES[lattice].indexOf(family));
  const interactions = positions.includes(-1) ? undefined : interactionList(law);
  if (!interactions) return undefined;
  const perFamily = (valueOf: (family: Saturating['families'][number]) => number): number[] =>
    Array.from({ length: Math.max(...positions) + 1 }, (_, position) =>
      positions.includes(position) ? valueOf(law.families[positions.indexOf(position)]) : 0,
    );
  return {
    type: 'phenopowerlaw',
    N_sl: perFamily(({ family }) => systemCount(family)),
    dot_gamma_0_sl: perFamily(({ referenceRate }) => referenceRate),
    n_sl: perFamily(({ exponent }) => exponent),
    a_sl: perFamily(({ a }) => a),
    xi_0_sl: perFamily(({ xi0 }) => pascals(xi0)),
    xi_inf_sl: perFamily(({ xiInf }) => pascals(xiInf)),
    'h_0_sl-sl': perFamily(({ h0 }) => pascals(h0)),
    'h_sl-sl': interactions,
  };
}

function definitionOf(name: string, material: PhaseMaterial, warnings: string[]): object {
  if (material.kind === 'void') {
    warnings.push(
      `DAMASK has no voids, so "${name}" was written as an elastic solid with a Young's modulus of 100 MPa.`,
    );
    return definitionOf(name, SOFT_SOLID, warnings);
  }
  const { lattice, cOverA, elasticity, plasticity } = material;
  const crystal = { lattice: PEARSON_SYMBOLS[lattice], ...(lattice === 'hcp' && { 'c/a': cOverA }) };
  const law = plasticity.law === 'voce' ? saturatingFromVoce(plasticity) : plasticity;
  const plastic =
    law.law === 'none' ? { type: 'none' } : law.law === 'phenopowerlaw' && phenopowerlaw(material, law);
  if (!plastic) {
    warnings.push(
      `DAMASK's phenopowerlaw cannot express the slip law of "${name}", so its "mechanical" section is left for you to write.`,
    );
    return crystal;
  }
  if (plasticity.law === 'voce')
    warnings.push(
      `DAMASK has no Voce law, so "${name}" got a phenopowerlaw that starts with the same stress and slope. It is an approximation.`,
    );
  return {
    ...crystal,
    mechanical: { output: ['F', 'P', 'O'], elastic: hooke(elasticity, lattice === 'hcp'), plastic },
  };
}

function withInlineLists(value: object): string {
  const document = new Document(value, { aliasDuplicateObjects: false });
  visit(document, { Seq: (_, list) => void (list.flow = true) });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** One material for each orientation in use, and a last one for the voids. Returns each voxel's material id. */
export function writeDamaskMaterial(
  file: string,
  firstLine: string,
  structure: Microstructure,
  materials: PhaseMaterial[],
  warnings: string[],
): Int32Array {
  const { phases, phase, orientations, orientationIndex } = structure;
  const { grain: solidIds, grainCount: solids } = renumber(
    orientationIndex.map((index, voxel) => (phase[voxel] < 0 ? -1 : index)),
  );
  const ids = solidIds.map((id) => (id < 0 ? solids : id));
  const voxelOf = new Int32Array(solids + (solidIds.includes(-1) ? 1 : 0));
  ids.forEach((id, voxel) => (voxelOf[id] = voxel));
  const entries = phases.map(({ name }, index) => [name, definitionOf(name, materials[index], warnings)]);
  const voidName = phases.some(({ name }) => name === 'Void') ? 'Void (pores)' : 'Void';
  if (voxelOf.length > solids)
    entries.push([voidName, definitionOf(voidName, { kind: 'void', name: voidName }, warnings)]);

  const head = {
    homogenization: { SX: { N_constituents: 1, mechanical: { type: 'pass' } } },
    phase: Object.fromEntries(entries) as object,
  };
  const names = entries.map(([name]) => stringify(name, { lineWidth: 0, blockQuote: false }).trimEnd());
  const entryOf = (voxel: number): string => {
    const q: Quaternion =
      phase[voxel] < 0 ? [1, 0, 0, 0] : quaternionAt(orientations, orientationIndex[voxel]);
    // DAMASK insists on unit length, and keeps the scalar part positive.
    const scale = (q[0] < 0 ? -1 : 1) / Math.hypot(...q);
    const constituent = [
      `phase: ${names.at(Math.max(phase[voxel], -1))}`,
      'v: 1.0',
      `O: [${q.map((value) => (scale * value).toFixed(16)).join(', ')}]`,
    ];
    return `  - homogenization: SX\n    constituents:\n      - ${constituent.join('\n        ')}\n`;
  };
  writeAtomically(file, (descriptor) => {
    writeAll(descriptor, `${firstLine}\n---\n${withInlineLists(head)}material:\n`);
    for (let start = 0; start < voxelOf.length; start += 4096)
      writeAll(descriptor, Array.from(voxelOf.subarray(start, start + 4096), entryOf).join(''));
  });
  return ids;
}
