/** Layers as three.js objects, in the domain's own lengths. */
import * as THREE from 'three';
import { LineMaterial } from 'three/examples/jsm/lines/LineMaterial.js';
import { LineSegments2 } from 'three/examples/jsm/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/examples/jsm/lines/LineSegmentsGeometry.js';
import { colourOf, directionsOf, type DrawnLayer } from '../../../engine/display/layer-colours';

export interface Sizes {
  /** Of the domain, in its lengths. */
  diagonal: number;
  /** Turns a length into the size of a point that shrinks with distance. */
  pointScale: number;
}

/** Wide lines are made of triangles, which beyond this many segments cost too much. */
const MAX_WIDE_LINES = 50_000;

/** Positions and colours of some corners of every piece. */
function vertices(drawn: DrawnLayer, pattern: number[]): { positions: Float32Array; colours: Float32Array } {
  const { size, corners, points, pointColours } = drawn;
  const positions = new Float32Array((3 * pattern.length * corners.length) / size);
  const colours = new Float32Array(positions.length);
  const colour = new THREE.Color();
  let to = 0;
  for (let piece = 0; size * piece < corners.length; piece++) {
    colour.setHex(colourOf(drawn, piece));
    for (const corner of pattern) {
      const point = corners[size * piece + corner];
      if (pointColours?.[4 * point + 3])
        colour.setHex(
          (pointColours[4 * point] << 16) | (pointColours[4 * point + 1] << 8) | pointColours[4 * point + 2],
        );
      colour.toArray(colours, to);
      for (let axis = 0; axis < 3; axis++) positions[to++] = points[3 * point + axis];
    }
  }
  return { positions, colours };
}

function geometryOf({ positions, colours }: ReturnType<typeof vertices>): THREE.BufferGeometry {
  return new THREE.BufferGeometry()
    .setAttribute('position', new THREE.BufferAttribute(positions, 3))
    .setAttribute('color', new THREE.BufferAttribute(colours, 3));
}

function lines(ends: ReturnType<typeof vertices>): THREE.Object3D {
  if (ends.positions.length > 6 * MAX_WIDE_LINES)
    return new THREE.LineSegments(geometryOf(ends), new THREE.LineBasicMaterial({ vertexColors: true }));
  const geometry = new LineSegmentsGeometry().setPositions(ends.positions).setColors(ends.colours);
  return new LineSegments2(geometry, new LineMaterial({ vertexColors: true, linewidth: 2.2 }));
}

/** A lit ball, by which a point's colour is multiplied. */
function ballTexture(): THREE.Texture {
  const side = 64;
  const pixels = new Uint8Array(4 * side * side);
  for (let pixel = 0; pixel < side * side; pixel++) {
    const [x, y] = [pixel % side, Math.floor(pixel / side)].map((index) => (2 * index + 1) / side - 1);
    const height = Math.sqrt(Math.max(1 - x * x - y * y, 0));
    pixels.fill(255 * (0.3 + 0.7 * height), 4 * pixel, 4 * pixel + 3)[4 * pixel + 3] = height > 0 ? 255 : 0;
  }
  return Object.assign(new THREE.DataTexture(pixels, side, side), {
    needsUpdate: true,
    magFilter: THREE.LinearFilter,
  });
}

function glyphs(drawn: DrawnLayer, { diagonal, pointScale }: Sizes): THREE.Object3D {
  const { glyph, radius } = drawn.layer.output;
  const directions = directionsOf(drawn.layer);
  if (directions && (glyph === 'arrow' || glyph === 'dislocation')) {
    // A shaft and two barbs, all of which end at the tip.
    const ends = vertices(drawn, [0, 0, 0, 0, 0, 0]);
    for (let piece = 0; piece < drawn.corners.length; piece++) {
      const shaft = new THREE.Vector3()
        .fromArray(directions.vectors, 3 * piece)
        .multiplyScalar((0.05 * diagonal) / directions.longest);
      const side = new THREE.Vector3(0.2, 0.1, 1).cross(shaft).setLength(0.15 * shaft.length());
      const offsets = [
        [0, 0],
        [1, 0],
        [0.7, 1],
        [1, 0],
        [0.7, -1],
        [1, 0],
      ];
      offsets.forEach(([along, across], end) => {
        for (let axis = 0; axis < 3; axis++)
          ends.positions[18 * piece + 3 * end + axis] +=
            along * shaft.getComponent(axis) + across * side.getComponent(axis) || 0;
      });
    }
    return lines(ends);
  }
  const scaled =
    glyph === 'atom' && radius ? { size: 2 * radius * pointScale } : { size: 8, sizeAttenuation: false };
  const material = new THREE.PointsMaterial({
    vertexColors: true,
    map: ballTexture(),
    alphaTest: 0.5,
    ...scaled,
  });
  return new THREE.Points(geometryOf(vertices(drawn, [0])), material);
}

function surface(drawn: DrawnLayer): THREE.Object3D[] {
  const quads = drawn.size === 4;
  const outline = (material: THREE.LineBasicMaterialParameters): THREE.Object3D =>
    new THREE.LineSegments(
      geometryOf(vertices(drawn, quads ? [0, 1, 1, 2, 2, 3, 3, 0] : [0, 1, 1, 2, 2, 0])),
      new THREE.LineBasicMaterial({ transparent: true, ...material }),
    );
  if (drawn.layer.output.wireframe) return [outline({ vertexColors: true, opacity: 0.45 })];
  const geometry = geometryOf(vertices(drawn, quads ? [0, 1, 2, 0, 2, 3] : [0, 1, 2]));
  // Shaded as the faces of a grid are: slightly, and by the normal alone.
  geometry.computeVertexNormals();
  const [normals, colours] = [geometry.attributes.normal.array, geometry.attributes.color.array];
  for (let at = 0; at < colours.length; at += 3) {
    const shade = 1 - 0.3 * normals[at] ** 2 - 0.15 * normals[at + 1] ** 2;
    for (let c = 0; c < 3; c++) colours[at + c] *= shade;
  }
  const behindEdges = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  const faces = new THREE.Mesh(
    geometry,
    new THREE.MeshBasicMaterial({ vertexColors: true, side: THREE.DoubleSide, ...behindEdges }),
  );
  return drawn.edges ? [faces, outline({ color: 0x141820, opacity: 0.4 })] : [faces];
}

export function layerObjects(drawn: DrawnLayer, sizes: Sizes): THREE.Object3D[] {
  if (drawn.corners.length === 0) return [];
  if (drawn.size > 2) return surface(drawn);
  return [drawn.size === 2 ? lines(vertices(drawn, [0, 1])) : glyphs(drawn, sizes)];
}
