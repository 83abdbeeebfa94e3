/**
 * DAMASK lists one latent-hardening coefficient for each kind of slip-system pair. A kind is a class of pairs under
 * the crystal's symmetry, so one example of each, with that symmetry, gives the whole matrix in any order of systems.
 */
import { quaternionAt, rotate } from '../crystal/orientation';
import {
  directionVector,
  parallel,
  planeNormal,
  SLIP_FAMILIES,
  type SlipSystem,
} from '../crystal/slip-systems';
import { symmetryOperators } from '../crystal/symmetry';

/** For a system that hardens, (plane)[direction]: the position in `h_sl-sl`, from 1, of each system that slips. */
const EXAMPLES: Record<'fcc' | 'bcc' | 'hcp', Record<string, Record<number, string>>> = {
  fcc: {
    '(111)[10-1]': {
      1: '(111)[10-1]',
      2: '(111)[1-10]',
      3: '(1-11)[10-1]',
      4: '(11-1)[101]',
      5: '(1-11)[110]',
      6: '(11-1)[1-10]',
      7: '(11-1)[011]',
      10: '(1-10)[110]',
      11: '(110)[1-10]',
      12: '(10-1)[101]',
      13: '(101)[10-1]',
    },
    '(110)[1-10]': {
      1: '(110)[1-10]',
      8: '(1-10)[110]',
      9: '(101)[10-1]',
      10: '(1-11)[10-1]',
      11: '(111)[10-1]',
      12: '(1-11)[110]',
      13: '(111)[1-10]',
    },
  },
  bcc: {
    '(110)[1-11]': {
      1: '(110)[1-11]',
      2: '(10-1)[1-11]',
      3: '(110)[1-1-1]',
      4: '(10-1)[111]',
      5: '(101)[1-1-1]',
      6: '(1-10)[111]',
      7: '(101)[11-1]',
      8: '(1-1-2)[1-11]',
      9: '(21-1)[1-11]',
      11: '(1-12)[1-1-1]',
      13: '(211)[1-1-1]',
      14: '(2-1-1)[111]',
      17: '(2-11)[11-1]',
      18: '(112)[11-1]',
    },
    '(211)[1-1-1]': {
      1: '(211)[1-1-1]',
      2: '(12-1)[1-1-1]',
      8: '(01-1)[1-1-1]',
      9: '(110)[1-1-1]',
      10: '(01-1)[111]',
      12: '(110)[1-11]',
      15: '(10-1)[1-11]',
      16: '(10-1)[111]',
      19: '(011)[11-1]',
      20: '(2-1-1)[111]',
      21: '(11-2)[111]',
      22: '(1-1-2)[1-11]',
      23: '(121)[1-11]',
      24: '(21-1)[1-11]',
    },
  },
  hcp: {
    '(0001)[2-1-10]': {
      1: '(0001)[2-1-10]',
      2: '(0001)[11-20]',
      3: '(01-10)[2-1-10]',
      4: '(10-10)[1-210]',
      9: '(10-11)[1-210]',
      10: '(01-11)[2-1-10]',
      20: '(10-11)[2-1-1-3]',
      21: '(10-11)[11-2-3]',
      22: '(01-11)[11-2-3]',
      47: '(11-22)[11-2-3]',
      48: '(2-1-12)[2-1-1-3]',
    },
    '(10-10)[1-210]': {
      5: '(10-10)[1-210]',
      6: '(1-100)[11-20]',
      7: '(0001)[1-210]',
      8: '(0001)[2-1-10]',
      11: '(1-101)[11-20]',
      12: '(10-11)[1-210]',
      23: '(1-101)[1-21-3]',
      24: '(1-101)[2-1-1-3]',
      25: '(10-11)[2-1-1-3]',
      49: '(2-1-12)[2-1-1-3]',
      50: '(1-212)[1-21-3]',
    },
    '(10-11)[1-210]': {
      13: '(10-11)[1-210]',
      14: '(1-101)[11-20] (1-10-1)[11-20]',
      15: '(10-1-1)[1-210]',
      16: '(1-100)[11-20]',
      17: '(10-10)[1-210]',
      18: '(0001)[2-1-10]',
      19: '(0001)[1-210]',
      26: '(10-11)[2-1-1-3]',
      27: '(1-101)[2-1-1-3] (1-10-1)[2-1-13]',
      28: '(1-101)[1-21-3] (1-10-1)[1-213]',
      29: '(10-1-1)[2-1-13]',
      51: '(2-1-12)[2-1-1-3] (2-1-1-2)[2-1-13]',
      52: '(1-212)[1-21-3]',
    },
    '(10-11)[2-1-1-3]': {
      30: '(10-11)[2-1-1-3]',
      31: '(10-11)[11-2-3]',
      32: '(01-11)[11-2-3] (01-11)[1-213] (1-10-1)[1-213] (01-1-1)[11-23] (01-1-1)[1-21-3] (1-101)[1-21-3]',
      33: '(1-10-1)[2-1-13]',
      34: '(10-1-1)[2-1-13]',
      35: '(10-1-1)[11-23]',
      36: '(1-101)[2-1-1-3]',
      37: '(10-11)[1-210]',
      38: '(01-11)[2-1-10] (01-1-1)[2-1-10]',
      39: '(1-10-1)[11-20] (1-101)[11-20]',
      40: '(10-1-1)[1-210]',
      41: '(01-10)[2-1-10]',
      42: '(10-10)[1-210]',
      43: '(1-100)[11-20]',
      44: '(0001)[2-1-10]',
      45: '(0001)[1-210]',
      46: '(0001)[11-20]',
      53: '(11-22)[11-2-3] (11-2-2)[11-23]',
      54: '(1-21-2)[1-213] (1-212)[1-21-3]',
      55: '(2-1-1-2)[2-1-13]',
      56: '(2-1-12)[2-1-1-3]',
    },
    '(2-1-12)[2-1-1-3]': {
      57: '(2-1-12)[2-1-1-3]',
      58: '(11-22)[11-2-3] (11-2-2)[11-23]',
      59: '(2-1-1-2)[2-1-13]',
      60: '(10-11)[11-2-3] (10-1-1)[11-23]',
      61: '(10-11)[2-1-1-3]',
      62: '(01-11)[11-2-3] (01-11)[1-213]',
      63: '(10-1-1)[2-1-13]',
      64: '(10-11)[1-210] (10-1-1)[1-210]',
      65: '(01-11)[2-1-10]',
      66: '(10-10)[1-210]',
      67: '(01-10)[2-1-10]',
      68: '(0001)[11-20]',
      69: '(0001)[2-1-10]',
    },
  },
};

type Glide = Pick<SlipSystem, 'normal' | 'direction'>;

function glideOf(indices: string): Glide {
  const [plane, direction] = indices.split(')').map((part) => (part.match(/-?\d/g) ?? []).map(Number));
  return { normal: planeNormal(plane), direction: directionVector(direction) };
}

/** Pairs with a {123} system are told apart only by whether they share the slip direction. */
function typeWith123(hardens: SlipSystem, slips: SlipSystem): number {
  if (!parallel(hardens.direction, slips.direction)) return 28;
  if (hardens.family === slips.family) return parallel(hardens.normal, slips.normal) ? 1 : 27;
  return hardens.family === 'bcc-110' || slips.family === 'bcc-110' ? 25 : 26;
}

/** DAMASK's interaction type for each pair. Row: the system that hardens. The systems are those of c/a = 1. */
export function interactionTypes(systems: SlipSystem[]): number[][] {
  const { lattice } = SLIP_FAMILIES[systems[0].family];
  const operators = symmetryOperators(lattice === 'hcp' ? 'hexagonal' : 'cubic');
  const types = systems.map((hardens) =>
    systems.map((slips) =>
      hardens.family === 'bcc-123' || slips.family === 'bcc-123' ? typeWith123(hardens, slips) : 0,
    ),
  );
  for (let operator = 0; 4 * operator < operators.length; operator++) {
    const turn = quaternionAt(operators, operator);
    const imageOf = (indices: string): number => {
      const { normal, direction } = glideOf(indices);
      const [n, d] = [rotate(turn, normal), rotate(turn, direction)];
      return systems.findIndex((system) => parallel(system.normal, n) && parallel(system.direction, d));
    };
    for (const [hardens, partners] of Object.entries(EXAMPLES[lattice])) {
      const row = imageOf(hardens);
      if (row < 0) continue;
      for (const [type, examples] of Object.entries(partners))
        for (const column of examples.split(' ').map(imageOf))
          if (column >= 0) types[row][column] = Number(type);
    }
  }
  return types;
}
