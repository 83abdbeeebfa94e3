/** The pointwise passes of the GPU's step: points.as.ts, written out for the alloy's number of components. */
import { at, type Pass } from '../../../compute/gpu/program';
import type { Vector3 } from '../../../declaration/outputs';
import { FLOOR } from './layout';
import type { Alloy } from './schema';

/** For a body: a statement, or a term, for each index below `count`. */
export function each(count: number, text: (index: number) => string, joint = '\n'): string {
  return Array.from({ length: count }, (_, index) => text(index)).join(joint);
}

/** A number for each component, named with its index. */
export function numbered(name: string, values: number[]): Record<string, number> {
  return Object.fromEntries(values.map((value, index) => [name + index, value]));
}

/** A weight h(c, p) with p = Σc², then ∂h/∂c and ∂h/∂p. */
function weightOf(interpolation: Alloy['interpolation'], c: string): string[] {
  if (interpolation === 'H0') return [c, `1 + 0 * ${c}`, `0 * ${c}`];
  if (interpolation === 'H1') return [`${c} * (1 + ${c} - p)`, `1 + 2 * ${c} - p`, `-${c}`];
  if (interpolation === 'H2') return [`${c} * ${c} / p`, `2 * ${c} / p`, `-${c} * ${c} / (p * p)`];
  const inner = `(2 - ${c} + 3 * ${c} * ${c} - 2 * p)`;
  const bracket = `(15 * (1 - ${c}) * ${inner} + ${c} * (9 * ${c} * ${c} - 5))`;
  const slope = `(27 * ${c} * ${c} - 5 + 15 * ((1 - ${c}) * (6 * ${c} - 1) - ${inner}))`;
  return [
    `0.25 * ${c} * ${c} * ${bracket}`,
    `0.5 * ${c} * ${bracket} + 0.25 * ${c} * ${c} * ${slope}`,
    `-7.5 * ${c} * ${c} * (1 - ${c})`,
  ];
}

/**
 * `local` holds C_i∗n, then all concentrations but the last. Gives μ_i − μ_K without their gradient terms, then the
 * density's potential, then h_i n if the variation is `exact`.
 */
export function potentials(alloy: Alloy, size: Vector3, exact: boolean): Pass {
  const { components, eta, chi, omega, interpolation } = alloy;
  const count = components.length;
  const last = count - 1;
  const sum = (term: (i: number) => string): string => `(${each(count, term, ' + ')})`;
  const weight = (i: number, order: number): string => `(${weightOf(interpolation, `c${i}`)[order]})`;
  const mu = (i: number): string =>
    `(omega * (n + 1) * log${i} - n * (0.5 * ${weight(i, 1)} * u${i} + c${i} * throughP))`;
  const references = numbered(
    'reference',
    components.map(({ reference }) => Math.log(reference)),
  );
  return {
    output: 'potentials',
    shape: { size, components: exact ? 2 * count : count },
    fields: { density: 'density', local: 'local' },
    numbers: { eta, chi, omega, least: FLOOR, share: exact ? 0.5 : 1, ...references },
    body: `
      const n = ${at('density', 0)};
      ${each(last, (i) => `const raw${i} = ${at('local', count + i)};`)}
      const raw${last} = 1 - ${each(last, (i) => `raw${i}`, ' - ')};
      ${each(count, (i) => `const c${i} = Math.max(raw${i}, least); const u${i} = ${at('local', i)};`)}
      ${each(count, (i) => `const log${i} = Math.log(c${i}) - reference${i};`)}
      const p = ${sum((i) => `c${i} * c${i}`)};
      const throughP = ${sum((i) => `${weight(i, 2)} * u${i}`)};
      ${each(last, (i) => `if (c < ${i}.5) return ${mu(i)} - ${mu(last)};`)}
      ${each(exact ? count : 0, (i) => `if (c > ${2 * count - 2 - i}.5) return ${weight(last - i, 0)} * n;`)}
      const mixing = ${sum((i) => `c${i} * log${i}`)};
      return n + n * n * (chi * n / 3 - 0.5 * eta) + omega * mixing - share * ${sum((i) => `${weight(i, 0)} * u${i}`)};`,
  };
}

/** `slopes` goes from ∇(μ_i − μ_K) to Σ_j L_ij ∇μ_j, and `stiffness` gets 2 max κ_i L_ii at each point. */
export function fluxes({ components }: Alloy, size: Vector3, dimensions: number): Pass[] {
  const count = components.length;
  const last = count - 1;
  const [mobilities, kappas] = (['mobility', 'kappa'] as const).map((name) =>
    numbered(
      name,
      components.map((own) => own[name]),
    ),
  );
  const weighted = `
    ${each(count, (i) => `const own${i} = mobility${i} * ${at('concentrations', i)};`)}
    const total = ${each(count, (i) => `own${i}`, ' + ')};`;
  return [
    {
      output: 'stiffness',
      shape: { size, components: 1 },
      fields: { concentrations: 'concentrations' },
      numbers: { ...mobilities, ...kappas },
      body: `${weighted}
        let most = 0 * x;
        ${each(count, (i) => `most = Math.max(most, kappa${i} * own${i} * (1 - own${i} / total));`)}
        return 2 * most;`,
    },
    {
      output: 'slopes',
      shape: { size, components: dimensions * last },
      fields: { concentrations: 'concentrations', slopes: 'slopes' },
      numbers: { ...mobilities, last },
      body: `${weighted}
        const index = remainder(c, last);
        const mean = (${each(last, (i) => `own${i} * ${at('slopes', `c - index + ${i}`)}`, ' + ')}) / total;
        let own = own0;
        ${each(last, (i) => `if (index + 0.5 > ${i}.25) own = own${i};`)}
        return own * (${at('slopes')} - mean);`,
    },
  ];
}

/** Adds `change` to the concentrations, raises them to the floor, and rescales the others to add up to 1. */
export function floorAndRescale(count: number, size: Vector3): Pass {
  const next = (component: string | number): string =>
    `${at('concentrations', component)} + ${at('change', component)}`;
  return {
    output: 'concentrations',
    shape: { size, components: count },
    fields: { concentrations: 'concentrations', change: 'solute change' },
    numbers: { least: FLOOR },
    // As a small correction, since a factor near 1 would be rounded unevenly and move the masses.
    body: `
      let spare = 1 + 0 * x;
      let free = 0 * x;
      ${each(count, (i) => `const c${i} = ${next(i)}; spare -= Math.max(c${i}, least); if (c${i} >= least) free += c${i};`)}
      const own = ${next('c')};
      if (own < least) return least;
      return own + own * spare / free;`,
  };
}
