/** Calibration as a kind of study. */
import { materialFile } from '../../crystal/user-materials';
import { named } from '../../declaration/outputs';
import { refuse } from '../../errors';
import { formatNumber } from '../../format';
import { digestOf } from '../../project/case-file';
import type { DesignOf } from '../design';
import type { Findings } from '../findings';
import type { Method, Subject } from '../method';
import { keyOf } from '../parameters';
import { regridderOf } from '../regrid';
import { fittedCase } from './provenance';
import { curveMisfits, doubts, estimateFact, estimateTable, measuredChart, progress } from './report';
import { Search, type Grid } from './search';
import { readTarget } from './target';
import { estimatesOf, unknownsOf } from './unknowns';

/** A coarse grid has to save more than this share of the voxels to repay its corrections. */
const WORTHWHILE = 0.25;

async function gridsOf(
  subject: Subject,
  coarseVoxels: number,
): Promise<{ coarse?: Grid; own: Grid; body: string }> {
  const regridder = await regridderOf(subject);
  if (!regridder)
    return { own: { name: 'the set-up’s grid', parameters: subject.parameters }, body: 'the set-up’s body' };
  const { size, grains, scaled } = regridder;
  const own = { name: size.join(' × '), parameters: subject.parameters };
  const body = `${grains} grains in ${own.name} voxels`;
  const share = coarseVoxels / size.reduce((a, b) => a * b);
  if (share === 0 || share > WORTHWHILE) return { own, body };
  const coarse = scaled(share ** (1 / size.filter((cells) => cells > 1).length));
  const name = coarse.size.join(' × ');
  return { own, body, ...(name !== own.name && { coarse: { name, parameters: coarse.parameters } }) };
}

export async function calibration(subject: Subject, design: DesignOf<'calibration'>): Promise<Method> {
  const unknowns = unknownsOf(subject, design);
  const load = keyOf(subject.model, 'load-path');
  const replaced = unknowns.findIndex(({ name }) => name.startsWith(`${load}.`));
  if (replaced >= 0 && design.curves.some(({ output }) => !output))
    refuse(
      ['parameters', replaced, 'path'],
      'the measured strains replace the load path, so it cannot be fitted',
    );
  const targets = await Promise.all(
    design.curves.map((curve, index) => readTarget(subject, curve, ['curves', index])),
  );
  const digests = await Promise.all(design.curves.map(({ file }) => digestOf(file)));
  const grids = await gridsOf(subject, design.coarseVoxels);
  const search = new Search(subject.model, unknowns, targets, grids);

  function findings(): Partial<Findings> {
    const { history, uncertainty, converged } = search;
    const sofar = progress(unknowns, targets, history);
    if (!uncertainty) return sofar;
    const best = history[history.length - 1];
    const estimates = estimatesOf(unknowns, best.point, uncertainty);
    const misfits = curveMisfits(targets, best);
    const { parameters, materials } = fittedCase(subject, {
      estimates,
      misfits,
      digests,
      body: grids.body,
      converged,
    });
    const points = {
      label: 'Points',
      value: `${best.residuals.length}, counted as ${formatNumber(uncertainty.independentPoints, 2)} independent`,
    };
    return {
      facts: [...sofar.facts.slice(0, targets.length), ...estimates.map(estimateFact), points],
      warnings: doubts(estimates, misfits, converged),
      charts: sofar.charts,
      tables: [estimateTable(estimates), ...sofar.tables],
      files: materials.map((material, index) => ({
        name: `material-${index + 1}.json`,
        label: 'Material file',
        text: `${JSON.stringify(materialFile(material), null, 2)}\n`,
      })),
      fitted: { parameters, materials },
    };
  }

  return {
    columns: [
      named('grid', 'Grid'),
      named('curve', 'Curve'),
      ...unknowns.map(({ name, label, unit }) => named(name, label, unit)),
    ],
    facts: [
      ...targets.map(({ name, extent }) => ({
        label: name,
        value: extent.charAt(0).toUpperCase() + extent.slice(1),
      })),
      {
        label: 'Grids',
        value: grids.coarse ? `${grids.coarse.name}, then ${grids.own.name}` : grids.own.name,
      },
    ],
    warnings: targets.flatMap(({ warnings }) => warnings),
    preview: measuredChart(targets),
    members: (evaluate) => search.run(evaluate, design.maxIterations),
    findings,
  };
}
