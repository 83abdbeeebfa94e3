const MODULUS = 2147483647;

/** The largest seed. The smallest is 1. */
export const MAX_SEED = MODULUS - 1;

/**
 * Park and Miller's generator, x ← 48271 x mod (2³¹ − 1), giving numbers in (0, 1) that are the same on every
 * machine. Ten draws are discarded, because a small seed starts with small numbers.
 */
export function seededRandom(seed: number): () => number {
  let state = seed;
  const next = (): number => {
    state = (48271 * state) % MODULUS;
    return state / MODULUS;
  };
  for (let draw = 0; draw < 10; draw++) next();
  return next;
}

/** By Box and Muller's transform. */
export function normalDeviate(random: () => number): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}
