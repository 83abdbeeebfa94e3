/** Turns the pixels of a picture into phases or grains. */
import type { Vector3 } from '../declaration/outputs';
import { formatNumber } from '../format';
import { MAX_PHASES } from '../formats/limits';
import { fileError } from '../formats/source-file';
import { qualityMap, type SourceMap } from '../formats/source-map';
import type { ImageSettings } from './file-geometry';
import { histogramOf, type Histogram } from './histogram';
import type { Phase } from './microstructure';

interface Pixels {
  size: Vector3;
  /** Grey levels, or colours as 0xRRGGBB. */
  values: Float64Array;
  isColour: boolean;
}

export interface Segmentation {
  /** With the level of a threshold filled in. */
  settings: ImageSettings;
  /** Of the grey levels. */
  histogram: Histogram;
  /** The threshold that Otsu's method proposes. */
  suggestedLevel: number;
}

/** A picture with at most this many levels or painted colours is taken as a map of phases. */
const FEW_LEVELS = 8;
/** In a map of labels most pixels equal their neighbour; in a micrograph few do. */
const FLAT_SHARE = 0.7;
/** Stands for all grey pixels among painted ones. */
const BACKGROUND = -1;

const isGrey = (colour: number): boolean => colour === 0x010101 * (colour & 255);

/** Luma by ITU-R BT.601. */
const brightness = (colour: number): number =>
  (299 * (colour >> 16) + 587 * ((colour >> 8) & 255) + 114 * (colour & 255)) / 1000;

function levelsOf(values: Float64Array): Float64Array {
  const sorted = values.filter((value, pixel) => value !== values[pixel - 1]).sort();
  return sorted.filter((value, at) => value !== sorted[at - 1]);
}

/** The split with the largest variance between its two classes (Otsu, IEEE Trans. Syst. Man Cybern. 9, 1979). */
function otsuLevel({ edges, counts }: Histogram): number {
  const total = counts.reduce((sum, count) => sum + count);
  const moment = counts.reduce((sum, count, bin) => sum + count * bin, 0);
  let [below, momentBelow, largest, level] = [0, 0, -1, edges[1]];
  counts.forEach((count, bin) => {
    below += count;
    momentBelow += count * bin;
    const variance = (moment * below - total * momentBelow) ** 2 / (below * (total - below));
    if (below > 0 && below < total && variance > largest) [largest, level] = [variance, edges[bin + 1]];
  });
  return level;
}

function guessSegmentation(
  { values, isColour }: Pixels,
  levels: Float64Array,
): ImageSettings['segmentation'] {
  if (levels.length <= FEW_LEVELS) return 'phases';
  const painted = isColour ? levels.filter((colour) => !isGrey(colour)).length : 0;
  if (painted > 0 && painted <= FEW_LEVELS && levels.length - painted > FEW_LEVELS) return 'colours';
  const flat = values.reduce((count, value, pixel) => count + (value === values[pixel - 1] ? 1 : 0), 0);
  return flat > FLAT_SHARE * values.length ? 'grains' : 'threshold';
}

function indicesOf(values: Float64Array, levels: Float64Array): Int32Array {
  const indexOf = new Map([...levels].map((level, index) => [level, index]));
  return new Int32Array(values.length).map((_, pixel) => indexOf.get(values[pixel]) ?? 0);
}

const DESCRIPTIONS = {
  phases: 'Each grey level or colour was taken as a phase',
  grains: 'Each grey level or colour was taken as a grain',
  colours: 'Each painted colour was taken as a phase, and all grey pixels as one more',
  threshold: 'The picture was split into two phases by a threshold',
};

export function segmentImage(path: string, pixels: Pixels, given?: ImageSettings): Partial<SourceMap> {
  const { values, isColour } = pixels;
  const grey = Float32Array.from(isColour ? values.map(brightness) : values);
  const levels = levelsOf(values);
  const bytes =
    isColour || (levels[0] >= 0 && levels[levels.length - 1] <= 255 && levels.every(Number.isInteger));
  const histogram = histogramOf(grey, 256, bytes ? [-0.5, 255.5] : [levels[0], levels[levels.length - 1]]);
  const suggestedLevel = otsuLevel(histogram);
  const settings: ImageSettings = { ...(given ?? { segmentation: guessSegmentation(pixels, levels) }) };
  const common = {
    segmentation: { settings, histogram, suggestedLevel },
    quality: [qualityMap('grey_level', 'Grey level', grey)],
    warnings: given
      ? []
      : [`${DESCRIPTIONS[settings.segmentation]}. Set geometry.image to read it otherwise.`],
  };
  const named = (names: string[]): Phase[] => names.map((name) => ({ name, symmetry: 'unknown' }));

  if (settings.segmentation === 'grains') return { ...common, grainIds: indicesOf(values, levels) };
  if (settings.segmentation === 'threshold') {
    const level = (settings.level ??= suggestedLevel);
    const phase = new Int8Array(grey.length).map((_, pixel) => (grey[pixel] > level ? 1 : 0));
    return {
      ...common,
      phases: named([`Grey up to ${formatNumber(level)}`, `Grey above ${formatNumber(level)}`]),
      phase,
    };
  }
  const keys =
    settings.segmentation === 'colours'
      ? values.map((value) => (!isColour || isGrey(value) ? BACKGROUND : value))
      : values;
  const used = levelsOf(keys);
  if (used.length > MAX_PHASES)
    throw fileError(
      path,
      `has ${used.length} levels or colours, too many for phases (${MAX_PHASES}); read them as grains, or use a threshold`,
    );
  const nameOf = (key: number): string => {
    if (keys !== values && key === BACKGROUND) return 'Grey pixels';
    return isColour ? `Colour #${key.toString(16).padStart(6, '0')}` : `Level ${formatNumber(key)}`;
  };
  return { ...common, phases: named([...used].map(nameOf)), phase: Int8Array.from(indicesOf(keys, used)) };
}
