import type { LayerField, LayerOutput } from '../../../declaration/layers';
import { named, type FieldOutput, type Outputs } from '../../../declaration/outputs';
import { BODY_LAYER, FORCE_FIELD, lineLayerOutput, type BurgersFamilies } from '../ddd-core/line-layers';
import { NETWORK_FILE } from '../ddd-core/paradis-network';
import { SYSTEM_NAMES } from './sources';

const TIME = named('time_ps', 'Time', 'ps');
const PLASTIC_STRAIN = named('plastic_strain', 'Plastic surface strain γᵖ', '%');
const TORQUE = named('torque_MPa', 'Torque T/D³', 'MPa');
const DENSITY = named('density', 'Dislocation density', '1/m²');
const CORE = [
  named('core_width', 'Core width ε', 'b'),
  named('self_stress', 'Mean self-stress of a new loop', 'MPa'),
];
const EFFORT = [named('greatest_speed', 'Greatest speed', 'm/s'), named('time_steps', 'Time steps')];
const STRESS: FieldOutput = { ...named('stress', 'Stress', 'MPa'), kind: 'tensor', singular: true };
const IMAGE_STRESS: FieldOutput = {
  ...named('image_stress', 'Image and applied stress', 'MPa'),
  kind: 'tensor',
};
const SYSTEM: LayerField = { ...named('system', 'Slip system'), kind: 'label', names: SYSTEM_NAMES };

function monopoleLayer(more: LayerField[]): LayerOutput {
  return {
    name: 'monopoles',
    label: 'Monopoles',
    shape: 'point',
    colourBy: 'speed',
    fields: [
      { ...named('speed', 'Speed', 'm/s'), kind: 'scalar' },
      { ...named('mobile', 'Mobility'), kind: 'label', names: ['Below 20 m/s', 'Mobile'] },
      ...more,
      { ...named('element', 'Line element ξ', 'nm'), kind: 'vector' },
    ],
  };
}

const VIRTUAL: LayerOutput = {
  name: 'virtual',
  label: 'Virtual monopoles',
  shape: 'point',
  glyph: 'ring',
  hidden: true,
  fields: [],
};

export function wireOutputs(families?: BurgersFamilies): Outputs {
  return {
    scalars: [
      named('flow_torque', 'T/D³ at the plastic strain', 'MPa'),
      named('yield_torque', 'T/D³ at the first loop', 'MPa'),
      PLASTIC_STRAIN,
      DENSITY,
      named('strain_rate', 'Surface strain rate', '1/s'),
      named('sources', 'Sources'),
      named('loops_emitted', 'Loops emitted'),
      named('unresolved_length', 'Line between the last monopoles and the surface', '%'),
      ...CORE,
      ...EFFORT,
    ],
    series: [
      {
        name: 'torsion',
        label: 'Torsion',
        columns: [
          TIME,
          named('twist', 'Twist of the top face', '°'),
          named('strain', 'Surface strain γ', '%'),
          PLASTIC_STRAIN,
          TORQUE,
          named('reciprocal_torque_MPa', 'T/D³ from the slipped area', 'MPa'),
          named('swept_strain', 'γᵖ swept by the monopoles alone', '%'),
          DENSITY,
          named('loops', 'Loops in the wire'),
          named('open_loops', 'Loops that have met the surface'),
          named('monopoles', 'Monopoles'),
        ],
        plots: [
          { title: 'Torque against plastic strain', x: 'plastic_strain', y: ['torque_MPa'] },
          { title: 'Dislocation density', x: 'plastic_strain', y: ['density'] },
          { title: 'Torque against total strain', x: 'strain', y: ['torque_MPa', 'reciprocal_torque_MPa'] },
        ],
      },
    ],
    tables: [
      {
        name: 'sources',
        label: 'Sources',
        columns: [
          ...[...'xyz'].map((axis) => named(`${axis}_nm`, axis, 'nm')),
          named('system', 'Slip system, from 0'),
          named('loops_emitted', 'Loops emitted'),
        ],
        plots: [],
      },
    ],
    fields: [STRESS],
    layers: [
      lineLayerOutput(families, [FORCE_FIELD]),
      { ...monopoleLayer([SYSTEM]), hidden: true },
      VIRTUAL,
      {
        name: 'sources',
        label: 'Sources',
        shape: 'point',
        glyph: 'cross',
        hidden: true,
        colourBy: 'system',
        fields: [SYSTEM],
      },
      BODY_LAYER,
    ],
    files: [NETWORK_FILE],
  };
}

export function loopOutputs(inBody: boolean, families?: BurgersFamilies): Outputs {
  const area = named('area_ratio', 'Slipped area over the first loop’s');
  const images = ['centre', 'edge', 'screw'].map((place) =>
    named(`image_stress_${place}`, `Resolved image stress at first: ${place}`, 'MPa'),
  );
  const path = {
    name: 'image_path',
    label: 'Resolved image stress from the centre to the surface',
    columns: [
      named('distance_nm', 'Distance', 'nm'),
      named('edge_MPa', 'Through the edge part', 'MPa'),
      named('screw_MPa', 'Through the screw part', 'MPa'),
    ],
    plots: [{ title: 'Resolved image stress', x: 'distance_nm', y: ['edge_MPa', 'screw_MPa'] }],
  };
  return {
    scalars: [
      area,
      ...CORE,
      named('applied_stress', 'Applied shear stress', 'MPa'),
      ...(inBody ? images : []),
      ...EFFORT,
    ],
    series: [
      {
        name: 'growth',
        label: 'Growth of the loop',
        columns: [
          TIME,
          area,
          named('along_b', 'Extent along b', 'nm'),
          named('across_b', 'Extent across b', 'nm'),
        ],
        plots: [
          { title: 'Area', x: 'time_ps', y: ['area_ratio'] },
          { title: 'Extent', x: 'time_ps', y: ['along_b', 'across_b'] },
        ],
      },
    ],
    tables: [
      {
        name: 'ring',
        label: 'Resolved stresses around the first loop',
        columns: [
          named('angle', 'Angle from the edge point', '°'),
          named('self_stress_MPa', 'Self-stress', 'MPa'),
          named('image_stress_MPa', 'Image stress', 'MPa'),
        ],
        plots: [
          {
            title: 'Stresses around the loop',
            x: 'angle',
            y: inBody ? ['self_stress_MPa', 'image_stress_MPa'] : ['self_stress_MPa'],
          },
        ],
      },
      ...(inBody ? [path] : []),
    ],
    fields: inBody ? [STRESS, IMAGE_STRESS] : [STRESS],
    layers: [
      lineLayerOutput(families, [FORCE_FIELD]),
      monopoleLayer([]),
      ...(inBody ? [VIRTUAL, BODY_LAYER] : []),
    ],
    files: [NETWORK_FILE],
  };
}

const [wire, loop] = [wireOutputs(), loopOutputs(true)];

export const outputs: Outputs = {
  ...wire,
  scalars: [...wire.scalars, ...loop.scalars.filter((scalar) => !wire.scalars.includes(scalar))],
  series: [...wire.series, ...loop.series],
  tables: [...wire.tables, ...loop.tables],
  fields: loop.fields,
};
