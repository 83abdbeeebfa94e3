// Finite differences and the filter, on the periodic grid.
import { addMul, broadcast, get, mul, real, set } from '../../../compute/simd.as';
import * as M from './layout';

/** target += weight × the source shifted by `shift` ∈ {−1, 0, 1} along a periodic row of `count` values. */
// prettier-ignore
function addShiftedRow(target: usize, source: usize, count: i32, shift: i32, term: usize): void {
  const weight = real(term, M.TERM_WEIGHT), both = broadcast(term, M.TERM_WEIGHT), end = count - max(shift, 0);
  let i = max(-shift, 0);
  for (; i + 1 < end; i += 2) set(target + 8 * i, 0, addMul(get(target + 8 * i), both, get(source + 8 * (i + shift))));
  if (i < end) store<f64>(target + 8 * i, real(target, i) + weight * real(source, i + shift));
  if (shift == 0) return;
  const edge = shift > 0 ? count - 1 : 0;
  store<f64>(target + 8 * edge, real(target, edge) + weight * real(source, count - 1 - edge));
}

/** Applies a list of terms to one plane. No term may read what another writes, except in the same voxel. */
// prettier-ignore
export function addStencils(k: i32, _thread: usize, terms: usize, count: usize, nx: i32, ny: i32, nz: i32, rowBytes: usize): void {
  for (let j = 0; j < ny; j++) {
    for (let index: usize = 0, term = terms; index < count; index++, term += 8 * M.TERM_DOUBLES) {
      const row = ((j + ny + i32(real(term, M.TERM_SHIFT + 1))) % ny) + ny * ((k + nz + i32(real(term, M.TERM_SHIFT + 2))) % nz);
      const target = usize(real(term, M.TERM_TARGET)) + rowBytes * (j + ny * k), source = usize(real(term, M.TERM_SOURCE)) + rowBytes * row;
      addShiftedRow(target, source, nx, i32(real(term, M.TERM_SHIFT)), term);
    }
  }
}

/** Multiplies plane `plane` of some spectra by a product of one factor per axis. */
// prettier-ignore
export function filterSpectra(
  plane: usize, _thread: usize, spectra: usize, alongX: usize, alongY: usize, alongZ: usize, ny: usize, nz: usize, rowBytes: usize,
): void {
  for (let j: usize = 0; j < ny; j++) {
    const row = spectra + (plane * ny + j) * rowBytes, across = mul(broadcast(alongY, j), broadcast(alongZ, plane % nz));
    for (let half: usize = 0; half << 4 < rowBytes; half++) set(row, half, mul(get(row, half), mul(across, get(alongX, half >> 1))));
  }
}
