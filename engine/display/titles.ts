/** The words on axes, legends and headings, the same in the app and in reports. */
import type { Quantity } from '../declaration/outputs';

export function withUnit({ label, unit }: { label: string; unit?: string }): string {
  return unit ? `${label} (${unit})` : label;
}

/** A label without what qualifies it: `Stress` of `Stress, analytical`. */
const stemOf = (label: string): string => label.split(/, | \(/)[0];

/** The words with which all labels begin, less those that lead on to their differences. */
function sharedStart(labels: string[]): string {
  const [first, ...others] = labels.map((label) => stemOf(label).split(' '));
  const differing = first.findIndex((word, at) => others.some((words) => words[at] !== word));
  const start = first.slice(0, differing < 0 ? undefined : differing).join(' ');
  return start.replace(/((^| )(of|on|at|along|through|the))+$/i, '');
}

/** One quantity is named in full; several, by how they all begin, or else by the title of their plot. */
export function sharedTitle(quantities: Quantity[], plotTitle = ''): string {
  const [first] = quantities;
  if (!first) return '';
  if (quantities.length === 1) return withUnit(first);
  const label = sharedStart(quantities.map(({ label: text }) => text)) || plotTitle.split(' against ')[0];
  const units = new Set(quantities.map(({ unit }) => unit || '–'));
  const unit = units.size === 1 ? first.unit : [...units].join(', ');
  return label ? withUnit({ label, unit }) : unit;
}
