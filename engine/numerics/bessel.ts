/** Bessel's function J₁, to about 1e-13. */
export function besselJ1(x: number): number {
  if (x < 0) return -besselJ1(-x);
  if (x < 20) {
    // J₁ = (2/π) ∫ sin t sin(x sin t) dt over a quarter turn. The midpoint rule converges exponentially on it.
    const count = 16;
    let sum = 0;
    for (let node = 0; node < count; node++) {
      const sine = Math.sin((Math.PI * (node + 0.5)) / (2 * count));
      sum += sine * Math.sin(x * sine);
    }
    return sum / count;
  }
  // Hankel's expansion.
  let [even, odd, term] = [1, 0, 1];
  for (let k = 1; k <= 16; k++) {
    term *= (4 - (2 * k - 1) ** 2) / (8 * k * x);
    if (k % 2) odd += k % 4 === 1 ? term : -term;
    else even += k % 4 === 0 ? term : -term;
  }
  const phase = x - 0.75 * Math.PI;
  return Math.sqrt(2 / (Math.PI * x)) * (even * Math.cos(phase) - odd * Math.sin(phase));
}
