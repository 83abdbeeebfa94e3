/** Marks a parameter as a shape in the x–y plane. The wizard draws all shapes of a step on one sketch. */

/**
 * Two numbers from the set-up: the name of a pair (or of one number, for both), or a name or a constant for each.
 * A name may be a dotted path.
 */
export type PairSource = string | [string | number, string | number];

/**
 * Set on a group or on a pair of numbers for a point, on a group for a disc, ellipse or rectangle, and on the list of
 * its corners for a polygon. Where it is an entry of a list, or an alternative of one, the user can add and delete it.
 */
export interface Sketch {
  shape: 'point' | 'disc' | 'ellipse' | 'rectangle' | 'polygon';
  /**
   * The size of the box. Its names are looked for in each enclosing group, from the nearest outwards. Without a
   * box, the sketch spans the shapes.
   */
  box?: PairSource;
  /** The box's lower corner, found likewise; (0, 0) by default. `centred` puts (0, 0) at its middle. */
  origin?: PairSource;
  centred?: boolean;
  /** The group's key that holds its position, or its keys for x and y; `centre` by default. Also for a polygon's corners, if they are groups. */
  position?: string | [string, string];
  /** The key of a disc's radius (`radius` by default), or the key or keys of an ellipse's semi-axes or a rectangle's sides (`size`). */
  size?: string | [string, string];
  /** The key of an angle in degrees, anticlockwise from x. */
  angle?: string;
}
