// Trilinear transfers between particles and grid. A particle's link is eight field offsets, then eight weights.
import { real, word } from '../../../../compute/simd.as';

const LINK_BYTES: usize = 96;
const WEIGHTS: usize = 32;

/** One component: each node takes the weighted mean of its particles. A node without any takes the mean of all. */
// prettier-ignore
export function particlesToGrid(
  component: usize, _thread: usize, links: usize, places: usize, count: usize, fieldBytes: usize,
  particles: usize, grid: usize, inverseMass: usize,
): void {
  const from = particles + component * fieldBytes, to = grid + component * fieldBytes;
  memory.fill(to, 0, fieldBytes);
  let total = 0.0;
  for (let particle: usize = 0, link = links; particle < count; particle++, link += LINK_BYTES) {
    const value = load<f64>(from + word(places, particle));
    total += value;
    for (let corner: usize = 0; corner < 8; corner++) {
      const node = to + word(link, corner);
      store<f64>(node, load<f64>(node) + real(link + WEIGHTS, corner) * value);
    }
  }
  for (let node: usize = 0; node < count; node++) {
    const place = word(places, node), scale = load<f64>(inverseMass + place);
    store<f64>(to + place, scale > 0 ? scale * load<f64>(to + place) : total / f64(count));
  }
}

/** One component: each particle interpolates its eight nodes. */
// prettier-ignore
export function gridToParticles(
  component: usize, _thread: usize, links: usize, places: usize, count: usize, fieldBytes: usize,
  particles: usize, grid: usize,
): void {
  const from = grid + component * fieldBytes, to = particles + component * fieldBytes;
  for (let particle: usize = 0, link = links; particle < count; particle++, link += LINK_BYTES) {
    let value = 0.0;
    for (let corner: usize = 0; corner < 8; corner++) value += real(link + WEIGHTS, corner) * load<f64>(from + word(link, corner));
    store<f64>(to + word(places, particle), value);
  }
}
