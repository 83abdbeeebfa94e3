import { expect, test } from 'vitest';
import { ThreadPool } from '../compute/thread-pool';
import { AndersonMixer } from './anderson';

/** Iterates on a x = 1, where a takes three values. The plain iteration diverges. */
function solve(mixer, length) {
  const x = new Float64Array(length);
  const slope = (at) => [0.1, 1, 3][at % 3];
  for (let iteration = 0; iteration < 5; iteration++)
    mixer.advance(
      x,
      x.map((value, at) => 1 - slope(at) * value),
    );
  return x;
}

test('three rates are removed in as many mixed steps, whatever the threads and heaps', async () => {
  const pool = new ThreadPool(2);
  const x = solve(new AndersonMixer(4999, 3), 4999);
  x.forEach((value, at) => expect(value).toBeCloseTo([10, 1, 1 / 3][at % 3], 6));
  expect(solve(new AndersonMixer(4999, 3, pool, 1e5), 4999)).toEqual(x);
  await pool.dispose();
});
