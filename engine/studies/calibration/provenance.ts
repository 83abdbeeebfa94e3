/** A fitted material carries how it was fitted, wherever it goes. */
import type { PhaseMaterial } from '../../crystal/material';
import { formatNumber } from '../../format';
import { memberOf } from '../../project/json-schema';
import { VERSION } from '../../version';
import type { Subject } from '../method';
import { keyOf, withValues } from '../parameters';
import { estimateFact, type CurveMisfit } from './report';
import type { Estimate } from './unknowns';

const LONGEST_SOURCE = 2000;

export interface Provenance {
  estimates: Estimate[];
  misfits: CurveMisfit[];
  /** Of each curve's file. */
  digests: string[];
  /** The microstructure that the fit holds for. */
  body: string;
  converged: boolean;
}

function sourceOf(
  model: string,
  own: Estimate[],
  { misfits, digests, body, converged }: Provenance,
  earlier: string,
): string {
  const curves = misfits.map(
    ({ target, percent }, index) =>
      `${target.name} (SHA-256 ${digests[index].slice(0, 12)}; ${target.extent}; ${formatNumber(percent, 2)}% RMS)`,
  );
  const values = own.map(estimateFact).map(({ label, value }) => `${label} ${value}`);
  const text = [
    `Calibrated by Slipline ${VERSION} with ${model} on ${body}${converged ? '' : ', without settling'}: ${values.join('; ')}.`,
    `Fitted to ${curves.join(' and ')}.`,
    earlier && `Before the fit: ${earlier}`,
  ]
    .join(' ')
    .trim();
  return text.length > LONGEST_SOURCE ? `${text.slice(0, LONGEST_SOURCE - 1)}…` : text;
}

/** The case with the fitted values, and those of its materials that have changed. */
export function fittedCase(
  { model, parameters }: Subject,
  provenance: Provenance,
): { parameters: unknown; materials: PhaseMaterial[] } {
  const { estimates } = provenance;
  const fitted = withValues(
    model,
    parameters,
    estimates.map(({ unknown, value }) => [unknown.name, value]),
  );
  const key = keyOf(model, 'phases');
  if (!key) return { parameters: fitted, materials: [] };
  const materials: PhaseMaterial[] = [];
  const phases = (memberOf(fitted, key) as PhaseMaterial[]).map((material, phase) => {
    const own = estimates.filter(({ unknown }) => unknown.name.startsWith(`${key}.${phase}.`));
    if (material.kind === 'void' || own.length === 0) return material;
    const name = `${material.name.replace(/, fitted to .*/, '').slice(0, 100)}, fitted to ${provenance.misfits[0].target.name.slice(0, 90)}`;
    materials.push({ ...material, name, source: sourceOf(model.id, own, provenance, material.source) });
    return materials[materials.length - 1];
  });
  return { parameters: { ...(fitted as object), [key]: phases }, materials };
}
