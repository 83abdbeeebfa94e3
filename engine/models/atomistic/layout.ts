/** A record of two Morse bonds, one in each lane. */
export const BOND_X = 0;
export const BOND_Y = 1;
export const BOND_DEPTH = 2;
export const BOND_DECAY = 3;
export const BOND_DISTANCE = 4;
/** φ between the undisplaced sites. */
export const BOND_ENERGY = 5;
export const BOND_RECORD = 6;

export const PAIRS_PER_CHUNK = 2048;
export const ATOMS_PER_CHUNK = 512;
