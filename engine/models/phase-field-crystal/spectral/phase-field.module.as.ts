// The kernels of the family's spectral models.
export { fftColumns, fftPlanes, fftRows } from '../../../numerics/fft/fft.module.as';
export { imageStrain } from '../apfc/images.as';
export { bccForces, coupledForces, triangularForces } from './forces.as';
export { cubic, extrapolate, multiplyComplex, semiImplicit } from './pointwise.as';
export { bandAlongX, bandAlongY, modulate } from './bands.as';
export { convolveColumns, returnRows, transformDepartures } from './fourier-convolution.as';
export { copyRectangle, departures } from './planes.as';
