/* Prints FFTW's least CPU time, in seconds, for one real-to-complex and one complex-to-real transform of NX NY NZ. */
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  int nx = atoi(argv[1]), ny = atoi(argv[2]), nz = atoi(argv[3]);
  size_t count = (size_t)nx * ny * nz;
  double *field = fftw_alloc_real(count), *back = fftw_alloc_real(count);
  fftw_complex *spectrum = fftw_alloc_complex((size_t)(nx / 2 + 1) * ny * nz);
  fftw_plan forward = fftw_plan_dft_r2c_3d(nz, ny, nx, field, spectrum, FFTW_MEASURE);
  fftw_plan inverse = fftw_plan_dft_c2r_3d(nz, ny, nx, spectrum, back, FFTW_MEASURE);
  for (size_t i = 0; i < count; i++) field[i] = rand() / (double)RAND_MAX;
  double best = 1e30;
  for (double end = now() + 1; now() < end;) {
    double start = now();
    fftw_execute(forward);
    fftw_execute(inverse);
    double elapsed = now() - start;
    if (elapsed < best) best = elapsed;
  }
  printf("%.9f\n", best);
  return 0;
}
