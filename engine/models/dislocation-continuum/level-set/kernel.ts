/** The kernel c⁰, as the multiplier that turns the transform of [u] into that of c. */
import { parseFormula } from '../../../numerics/formula';
import { frequency, type RealFft } from '../../../numerics/fft/real-fft';
import { gaussLegendre } from '../../../numerics/legendre';
import { spacingOf } from './box';
import type { Box, Parameters } from './schema';

type Kernel = Parameters['kernel'];
type PeierlsNabarro = Extract<Kernel, { kind: 'peierls-nabarro' }>;

export interface Multiplier {
  /** Laid out as a spectrum, and divided by the number of nodes. */
  symbol: Float64Array;
  /** ‖c⁰‖₁ over the whole plane. */
  norm: number;
}

const ALIASES = 4;
const sinc = (z: number): number => (z === 0 ? 1 : Math.sin(z) / z);

function sumsAliases({ averaging, coreSize }: PeierlsNabarro, box: Box): boolean {
  return averaging === 'auto' ? coreSize < 2 * Math.max(...spacingOf(box)) : averaging === 'alias-sum';
}

/** C_P of equation (42), or of (43) without the aliases. Both are printed with π in place of 2π. */
export function cellAveraged(kernel: PeierlsNabarro, box: Box): (px: number, py: number) => number {
  const reach = sumsAliases(kernel, box) ? ALIASES : 0;
  const [[lx, ly], [mx, my], [dx, dy]] = [box.size, box.nodes, spacingOf(box)];
  return (px, py) => {
    let sum = 0;
    for (let ky = -reach; ky <= reach; ky++) {
      const eta = (2 * Math.PI * (py + my * ky)) / ly;
      const across = sinc((eta * dy) / 2);
      for (let kx = -reach; kx <= reach; kx++) {
        const xi = (2 * Math.PI * (px + mx * kx)) / lx;
        const size = Math.sqrt(xi * xi + eta * eta);
        if (size === 0) continue;
        const stiffness = (xi * xi + (eta * eta) / (1 - kernel.poissonRatio)) / (2 * size);
        sum -= stiffness * Math.exp(-kernel.coreSize * size) * sinc((xi * dx) / 2) * across;
      }
    }
    return sum;
  };
}

/**
 * With β = ν/(1 − ν) and ρ² = r² + δ², the kernel is −[2δ² − r² + β(ρ² − 3y²)]/(4πρ⁵). Setting r = δ tan t makes its
 * L¹ norm an integral over a rectangle.
 */
export function peierlsNabarroNorm({ poissonRatio, coreSize }: PeierlsNabarro): number {
  const beta = poissonRatio / (1 - poissonRatio);
  const [radial, angular] = [1000, 50];
  let sum = 0;
  for (let i = 0; i < radial; i++) {
    const sine = Math.sin((Math.PI * (i + 0.5)) / (2 * radial));
    for (let j = 0; j < angular; j++) {
      const y = sine * Math.sin((Math.PI * (j + 0.5)) / (2 * angular));
      sum += sine * Math.abs(2 - 3 * sine * sine + beta * (1 - 3 * y * y));
    }
  }
  return (Math.PI * sum) / (4 * radial * angular * coreSize);
}

/** The integrals (8) of a typed kernel over every cell and its images. The rule is finer near the core. */
function typedKernel(kernel: Extract<Kernel, { kind: 'formula' }>, box: Box, fft: RealFft): Multiplier {
  const formula = parseFormula(kernel.formula, ['x', 'y'], ['kernel', 'formula']);
  const [[mx, my], [dx, dy]] = [box.nodes, spacingOf(box)];
  const rules = [16, 4, 2, 1].map(gaussLegendre);
  const symbol = fft.allocate();
  const { images } = kernel;
  let norm = 0;
  for (let j = -images * my; j < (images + 1) * my; j++) {
    for (let i = -images * mx; i < (images + 1) * mx; i++) {
      const [p, q] = [i - (mx >> 1), j - (my >> 1)];
      const [x, y] = [p * dx, q * dy];
      const cells = Math.max(Math.abs(x), Math.abs(y)) / Math.max(dx, dy);
      const { points, weights } = rules[cells < 3 ? 0 : cells < 12 ? 1 : cells < 80 ? 2 : 3];
      const at = ((p + (images + 1) * mx) % mx) + fft.pitch * ((q + (images + 1) * my) % my);
      for (let a = 0; a < points.length; a++)
        for (let b = 0; b < points.length; b++) {
          const part =
            (weights[a] *
              weights[b] *
              dx *
              dy *
              formula.at(x + (points[a] * dx) / 2, y + (points[b] * dy) / 2)) /
            4;
          symbol[at] += part / (mx * my);
          norm += Math.abs(part);
        }
    }
  }
  fft.forward(symbol);
  if (!kernel.zeroMean) return { symbol, norm };
  norm += Math.abs(symbol[0]) * mx * my;
  symbol[0] = 0;
  return { symbol, norm };
}

export function multiplierOf(kernel: Kernel, box: Box, fft: RealFft): Multiplier {
  if (kernel.kind === 'formula') return typedKernel(kernel, box, fft);
  const [mx, my] = box.nodes;
  const at = cellAveraged(kernel, box);
  const symbol = fft.allocate();
  for (let j = 0; 2 * j <= my; j++)
    for (let i = 0; 2 * i <= mx; i++)
      symbol[fft.spectralIndexOf(i, j, 0)] = symbol[fft.spectralIndexOf(i, (my - j) % my, 0)] =
        at(i, frequency(j, my)) / (mx * my);
  return { symbol, norm: peierlsNabarroNorm(kernel) };
}
