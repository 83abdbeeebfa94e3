/** report.html: one page with no scripts and no links, made from a run's folder. */
import path from 'node:path';
import type { Model } from '../../declaration/model';
import type { TableOutput } from '../../declaration/outputs';
import { widestNormal } from '../../display/slices';
import { withUnit } from '../../display/titles';
import { formatDuration, formatNumber } from '../../format';
import { writeAtomically } from '../../project/atomic';
import type { RunSummary } from '../events';
import { readField, readLayers, readResults, readRows, RUN_FILES, type RunResults } from '../results';
import { curveFigure } from './curves';
import { Markup, markup } from './html';
import { inputSections } from './inputs';
import { layerFigure } from './layers';
import { describeSlice, isLine, mapFigure } from './maps';
import { STYLE } from './style';

const TABLE_ROWS = 12;

function header(
  model: Model,
  { status, message, step, steps, seconds, threads, backend, warnings }: RunSummary,
): Markup {
  const machine = `${threads} ${threads === 1 ? 'thread' : 'threads'}, ${backend.toUpperCase()}`;
  const partial = `The run did not finish. The results below end at step ${step}.`;
  return markup`<div class="brand">Slipline run report</div><h1>${model.title}</h1>
<p class="quiet">${model.summary}</p>
<p style="margin-top:14px"><span class="status ${status}">${status}</span>Step ${step} of ${steps} · ${formatDuration(seconds)} · ${machine}</p>
${status !== 'completed' && markup`<p class="notice ${status}">${message} ${partial}</p>`}
${warnings.map((warning) => markup`<p class="notice"><b>Warning.</b> ${warning}</p>`)}`;
}

function pairs(title: string, entries: { label: string; value: string }[]): Markup | false {
  const rows = entries.map(({ label, value }) => markup`<tr><th>${label}</th><td>${value}</td></tr>`);
  return rows.length > 0 && markup`<section><h2>${title}</h2><table class="pairs">${rows}</table></section>`;
}

function overview({ summary, outputs, facts }: RunResults): Markup {
  const scalars = outputs.scalars
    .filter(({ name }) => Object.hasOwn(summary.scalars, name))
    .map(({ name, label, unit }) => ({
      label,
      value: `${formatNumber(summary.scalars[name].value)} ${unit}`,
    }));
  return markup`<div class="grid">${pairs('Results', scalars)}${pairs('Set-up', facts)}</div>`;
}

function curves(folder: string, { outputs }: RunResults): Markup | false {
  const figures = [...outputs.series, ...outputs.tables].flatMap((output) => {
    const rows = output.plots.length > 0 ? readRows(folder, output.name) : [];
    const style = outputs.series.includes(output) ? 'line' : 'dots';
    return output.plots.flatMap((plot) => curveFigure(output, plot, rows, style) ?? []);
  });
  return figures.length > 0 && markup`<h2>Curves</h2><div class="grid">${figures}</div>`;
}

function fields(folder: string, { outputs, frames }: RunResults): Markup | false {
  const frame = frames.at(-1);
  if (!frame || outputs.fields.length === 0) return false;
  // A layer along z is in one piece in the file, so a large grid need not be read whole.
  const z = widestNormal(frame.domain) === 2 ? Math.floor(frame.domain.size[2] / 2) : undefined;
  const figures = outputs.fields.map(({ name }) => mapFigure(readField(folder, frame.index, name, z)));
  return markup`<h2>Fields</h2><p class="quiet">At step ${frame.step}, ${describeSlice(frame.domain)}. Colours span the values shown.</p>
<div class="grid${isLine(frame.domain) ? '' : ' fields'}" style="margin-top:14px">${figures}</div>`;
}

function layers(folder: string, { outputs, frames }: RunResults): Markup | false {
  const frame = frames.at(-1);
  if (!frame || !outputs.layers?.length) return false;
  const under = outputs.fields[0] && readField(folder, frame.index, outputs.fields[0].name);
  return markup`<h2>Layers</h2><p class="quiet">At step ${frame.step}, without displacement.</p>
${layerFigure(frame.domain, readLayers(folder, frame.index), under)}`;
}

function table(folder: string, { name, label, columns }: TableOutput): Markup | false {
  const rows = readRows(folder, name);
  const body = rows
    .slice(0, TABLE_ROWS)
    .map((row) => markup`<tr>${row.map((value) => markup`<td>${formatNumber(value, 4)}</td>`)}</tr>`);
  return (
    rows.length > 0 &&
    markup`<h2>${label}</h2>${rows.length > TABLE_ROWS && markup`<p class="quiet">The first ${TABLE_ROWS} of the ${rows.length} rows in ${name}.csv.</p>`}
<div class="rows"><table><tr>${columns.map((column) => markup`<th>${withUnit(column)}</th>`)}</tr>${body}</table></div>`
  );
}

/** Gives the path of the page. */
export function writeReport(folder: string, model: Model, parameters: unknown): string {
  const results = readResults(folder);
  const page = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${model.title} · Slipline</title><style>${new Markup(STYLE)}</style></head><body>
${header(model, results.summary)}
${overview(results)}
${curves(folder, results)}
${layers(folder, results)}
${fields(folder, results)}
${results.outputs.tables.map((output) => table(folder, output))}
<h2>Inputs</h2><div class="columns">${inputSections(model, parameters)}</div>
<footer>Slipline ${results.summary.version}, model ${model.id}. ${model.citation}</footer>
</body></html>
`;
  const file = path.join(folder, RUN_FILES.report);
  writeAtomically(file, page.text);
  return file;
}
