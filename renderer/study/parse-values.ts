import type { Json } from '../../engine/declaration/solver';
import { parseNumber } from '../components/NumberInput';

function parseWord(word: string): Json {
  const number = parseNumber(word);
  if (typeof number === 'number') return number;
  try {
    return JSON.parse(word, (_, value: Json) =>
      Math.abs(Number(value)) === Infinity ? word : value,
    ) as Json;
  } catch {
    return word;
  }
}

/**
 * Numbers, or vectors in brackets, between commas. What is neither stays text. In a list of numbers that
 * semicolons, spaces or lines separate, as a spreadsheet's column is, a comma is a decimal mark.
 */
export function parseValues(text: string): Json[] {
  const cells = text.split(/[;\s]+/).filter((cell) => cell !== '');
  const decimal = cells.length > 1 && cells.every((cell) => /^[+−-]?\d[^,]*(,\d[^,]*)?$/.test(cell));
  return (decimal ? cells : (text.match(/\[[^\]]*\]?|[^,;\s]+/g) ?? [])).map(parseWord);
}
