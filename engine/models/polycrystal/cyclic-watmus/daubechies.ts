/** The periodic Daubechies-4 transform, which is orthogonal. Coefficients are stored from coarse to fine. */

const ROOT = Math.sqrt(3);
const [H0, H1, H2, H3] = [1 + ROOT, 3 + ROOT, 3 - ROOT, 1 - ROOT].map((value) => value / (4 * Math.SQRT2));

/** Histories are `samples` rows of `width` values, and each column is transformed. */
export class Daubechies {
  private readonly work: Float64Array;

  constructor(
    readonly samples: number,
    readonly width: number,
  ) {
    this.work = new Float64Array(samples * width);
  }

  forward(history: Float64Array, result: Float64Array = new Float64Array(history.length)): Float64Array {
    const { width, work } = this;
    result.set(history);
    for (let length = this.samples * width; length > 2 * width; length /= 2) {
      for (let at = 0; at < length; at++) work[at] = result[at];
      for (let row = 0; row < length; row += 2 * width) {
        const next = (row + 2 * width) % length,
          mean = row >> 1,
          detail = (row + length) >> 1;
        for (let column = 0; column < width; column++) {
          const a = work[row + column],
            b = work[row + width + column],
            c = work[next + column],
            d = work[next + width + column];
          result[mean + column] = H0 * a + H1 * b + H2 * c + H3 * d;
          result[detail + column] = H3 * a - H2 * b + H1 * c - H0 * d;
        }
      }
    }
    return result;
  }

  inverse(
    coefficients: Float64Array,
    result: Float64Array = new Float64Array(coefficients.length),
  ): Float64Array {
    const { width, work } = this;
    result.set(coefficients);
    for (let half = 2 * width; half < result.length; half *= 2) {
      for (let at = 0; at < 2 * half; at++) work[at] = result[at];
      for (let row = 0; row < half; row += width) {
        const before = (row + half - width) % half;
        for (let column = 0; column < width; column++) {
          const a = work[row + column],
            d = work[half + row + column],
            lastA = work[before + column],
            lastD = work[half + before + column];
          result[2 * row + column] = H0 * a + H3 * d + H2 * lastA + H1 * lastD;
          result[2 * row + width + column] = H1 * a - H2 * d + H3 * lastA - H0 * lastD;
        }
      }
    }
    return result;
  }
}
