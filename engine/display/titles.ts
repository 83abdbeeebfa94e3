/** The words on axes, legends and headings, the same in the app and in reports. */
import type { Quantity } from '../declaration/outputs';

export function withUnit({ label, unit }: { label: string; unit?: string }): string {
  return unit ? `${label} (${unit})` : label;
}

/** One quantity is named in full; several, by the words and the unit that they share. */
export function sharedTitle(quantities: Quantity[]): string {
  const [first] = quantities;
  if (!first) return '';
  const words = first.label
    .split(' ')
    .filter((word) => quantities.every(({ label }) => label.split(' ').includes(word)));
  const units = new Set(quantities.map(({ unit }) => unit || '–'));
  const unit = units.size === 1 ? first.unit : [...units].join(', ');
  return words.length > 0 ? withUnit({ label: words.join(' ').replace(/,$/, ''), unit }) : unit;
}
