import { timeTreeAndDirect } from '../engine/models/dislocation-dynamics/anisotropic-fmm/scaling';
import { formatNumber } from '../engine/format';
import type { Benchmark } from './benchmark';
import { fittedExponent } from './measure';

const SEGMENTS = [1000, 3000, 10_000, 30_000, 100_000];

export const multipoles: Benchmark = {
  id: 'anisotropic-fmm',
  title:
    'Forces in a cloud of loops in molybdenum: multipoles to 5% of the far field, against the direct sum',
  long: true,
  async *run() {
    const times: { tree: number; direct: number }[] = [];
    for (const segments of SEGMENTS) {
      const { tree, direct, scalars } = await timeTreeAndDirect(segments, {
        kind: 'automatic',
        allowDirect: false,
      });
      const [far, whole] = [scalars.far_field_error, scalars.stress_error].map((error) =>
        formatNumber(error, 2),
      );
      times.push({ tree, direct });
      yield {
        label: `Direct over multipoles, ${segments} segments`,
        value: direct / tree,
        unit: '×',
        note: `${formatNumber(direct, 3)} s and ${formatNumber(tree, 3)} s; p = ${scalars.order}, g = ${scalars.gap}, ${scalars.leaves}³ leaves; error ${far}% of the far field, ${whole}% of the stress`,
      };
    }
    const gains = times.map(({ tree, direct }) => Math.log(direct / tree));
    const above = Math.max(
      gains.findIndex((gain) => gain > 0),
      1,
    );
    const share = gains[above - 1] / (gains[above - 1] - gains[above]);
    yield {
      label: 'Crossover, interpolated',
      value: SEGMENTS[above - 1] * (SEGMENTS[above] / SEGMENTS[above - 1]) ** share,
      unit: 'segments',
    };
    yield {
      label: 'Exponent of the multipoles’ time, from 10 000',
      value: fittedExponent(
        SEGMENTS.slice(2),
        times.slice(2).map(({ tree }) => tree),
      ),
      atMost: 1.2,
    };
  },
};
