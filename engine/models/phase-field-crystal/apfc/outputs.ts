import {
  named,
  scalarField,
  type FieldOutput,
  type Outputs,
  type TableOutput,
} from '../../../declaration/outputs';
import { dislocationLayer, ZOOM } from '../layers';
import * as shared from '../outputs';
import type { Section } from './comparison';

export interface Features {
  dimensions: number;
  section?: Pick<Section, 'along' | 'across'>;
  /** The box is large enough to fit decay exponents. */
  decay: boolean;
  density: boolean;
  units: boolean;
  zoom: boolean;
}

const tensor = (name: string, label: string, unit = ''): FieldOutput => ({
  name,
  label,
  unit,
  kind: 'tensor',
});

function comparisonTables(
  { along, across }: NonNullable<Features['section']>,
  dimensions: number,
  unit: string,
): TableOutput[] {
  const [a, b] = ['xyz'[along], 'xyz'[across]];
  const symbols = { parallel: `ε${a}${a}`, normal: `ε${b}${b}`, shear: `ε${a}${b}` };
  const distance = named('distance', 'Distance from the core', unit);
  const cut = (name: string, label: string, order: (keyof typeof symbols)[]): TableOutput => ({
    name,
    label,
    columns: [
      distance,
      ...Object.entries(symbols).flatMap(([part, symbol]) => [
        named(`strain_${part}`, symbol),
        named(`classical_${part}`, `${symbol}, classical`),
      ]),
    ],
    plots: order.map((part) => ({
      title: `${symbols[part]}: ${label.toLowerCase()}`,
      x: 'distance',
      y: [`strain_${part}`, `classical_${part}`],
    })),
  });
  const decaying = dimensions === 3 ? symbols.shear : symbols.parallel;
  return [
    cut('normal-cut', 'Cut across the glide line', ['parallel', 'normal']),
    cut('glide-cut', 'Cut along the glide line', ['shear', 'parallel']),
    {
      name: 'decay',
      label: 'Far-field decay',
      columns: [
        distance,
        named('strain', `|${decaying}|`),
        named('classical', `|${decaying}|, classical`),
        named('gap', 'Gap'),
      ],
      plots: [
        {
          title: 'Far-field decay',
          x: 'distance',
          y: ['strain', 'classical', 'gap'],
          logX: true,
          logY: true,
        },
      ],
    },
  ];
}

const EVERYTHING: Features = {
  dimensions: 2,
  section: { along: 0, across: 1 },
  decay: true,
  density: true,
  units: true,
  zoom: true,
};

export function declareOutputs({
  dimensions,
  section,
  decay,
  density,
  units,
  zoom,
}: Features = EVERYTHING): Outputs {
  const length = units ? 'nm' : '';
  const history = [
    shared.FREE_ENERGY,
    named('residual', 'Residual'),
    named('defect_fraction', 'Defect fraction (A² below 0.8 of its peak)'),
    named('mean_order', 'Mean A² over its bulk value'),
    named('peak_order', 'Peak of A²'),
    ...(dimensions === 2 ? [shared.DISLOCATION_COUNT] : []),
  ];
  const compared = [
    named('middle_strain_parallel', 'Strain of the middle plane, along the layers'),
    named('middle_strain_normal', 'Strain of the middle plane, across the layers'),
    named('elasticity_gap', 'Relative gap to elasticity beyond 3 lattice constants'),
    ...(decay
      ? [
          named('decay_exponent', 'Decay exponent of the strain'),
          named('gap_decay_exponent', 'Decay exponent of the gap'),
        ]
      : []),
  ];
  const amplitudes = Array.from({ length: dimensions === 3 ? 6 : 3 }, (_, j) => [
    scalarField(named(`amplitude_${j + 1}_re`, `Re η${'₁₂₃₄₅₆'[j]}`)),
    scalarField(named(`amplitude_${j + 1}_im`, `Im η${'₁₂₃₄₅₆'[j]}`)),
  ]);
  return {
    scalars: [shared.TIME, ...history, ...(section ? compared : [])],
    series: [shared.historyOf(history, ['residual'])],
    tables: [
      ...(section ? comparisonTables(section, dimensions, length) : []),
      shared.dislocationTable(dimensions, length),
    ],
    fields: [
      scalarField(named('order', 'Order parameter A²')),
      tensor('strain', 'Strain'),
      ...(section ? [tensor('classical_strain', 'Strain by classical elasticity')] : []),
      ...(units ? [tensor('stress', 'Stress', 'GPa')] : []),
      ...(density ? [shared.DENSITY] : []),
      shared.ORIENTATION,
      scalarField(named('free_energy_density', 'Free energy density')),
      { name: 'defect', label: 'Defect region', unit: '', kind: 'label' },
      ...amplitudes.flat(),
    ],
    layers: [...(zoom ? [ZOOM] : []), dislocationLayer(length)],
  };
}
