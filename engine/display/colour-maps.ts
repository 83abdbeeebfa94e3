/** Perceptually uniform colour maps, and distinct colours for labels. */

/** Red, green and blue from 0 to 255. */
export type Colour = [number, number, number];

/**
 * Evenly spaced samples, between which colours are interpolated. Viridis and inferno are van der Walt and
 * Smith's (CC0); the diverging map is Moreland's cool to warm.
 */
const STOPS = {
  viridis: '440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725',
  inferno: '000004 160b39 420a68 6a176e 932667 bc3754 dd513a f37819 fca50a f6d746 fcffa4',
  diverging: '3b4cc0 6282ea 8db0fe b8d0f9 dddddd f5c4ad f49a7b de604d b40426',
  grey: '000000 3b3b3b 777777 b9b9b9 ffffff',
};
export type ColourMapName = keyof typeof STOPS;

export const COLOUR_MAP_LABELS: Record<ColourMapName, string> = {
  viridis: 'Viridis',
  inferno: 'Inferno',
  diverging: 'Blue to red',
  grey: 'Grey',
};

const parseColours = (list: string): Colour[] =>
  list.split(' ').map((hex) => [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16)) as Colour);

export function cssColour(colour: Colour): string {
  return `#${colour.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}

/** Evenly spaced CSS colours, for a gradient or a Plotly colour scale. */
export function colourStops(map: ColourMapName): string[] {
  return parseColours(STOPS[map]).map(cssColour);
}

/** 256 colours from the low end to the high end. */
export function colourTable(map: ColourMapName): Colour[] {
  const stops = parseColours(STOPS[map]);
  return Array.from({ length: 256 }, (_, level) => {
    const place = (level / 255) * (stops.length - 1);
    const low = Math.min(Math.floor(place), stops.length - 2);
    return stops[low].map((from, c) =>
      Math.round(from + (place - low) * (stops[low + 1][c] - from)),
    ) as Colour;
  });
}

/** Okabe and Ito's colours, which stay apart under colour blindness. */
const FIRST_LABELS = parseColours('0072b2 e69f00 009e73 d55e00 cc79a7 56b4e9 f0e442');

/** The colour of a phase, a grain or a curve, counted from 0. */
export function labelColour(label: number): Colour {
  if (label < FIRST_LABELS.length) return FIRST_LABELS[Math.max(label, 0)];
  // Irrational strides keep neighbouring numbers far apart in hue and lightness.
  const hue = 2 * Math.PI * label * 0.6180339887;
  const lightness = 105 + 80 * ((label * 0.7548776662) % 1);
  const chroma = 40 + 30 * ((label * 0.569840291) % 1);
  return [0, 1, 2].map((c) =>
    Math.round(lightness + chroma * Math.cos(hue - (2 * Math.PI * c) / 3)),
  ) as Colour;
}
