/** A grid in three.js: textured faces of a block that can be cut back, or slices, with the layers among them. */
import * as THREE from 'three';
import { OrbitControls } from 'three/examples/jsm/controls/OrbitControls.js';
import type { Vector3 } from '../../../engine/declaration/outputs';
import type { Projection } from '../../../engine/display/layer-paths';
import { SLICE_AXES, type Axis } from '../../../engine/display/slices';
import { AXES, cellMatrix } from './grid';
import { layerObjects } from './layer-objects';
import type { Painter } from './painter';
import type { GridViewProps } from './Stage';

export type Contents = Pick<
  GridViewProps,
  'domain' | 'painter' | 'overlays' | 'smooth' | 'magnification' | 'layers'
> & {
  /** The normals of the slices. Without them, the block is drawn. */
  slices?: Axis[];
  lineColour: string;
};

/** Faces are shaded by their normal alone, and slightly, so that colours can still be read off the bar. */
const SHADE = [0.7, 0.85, 1];
/** A void is drawn solid, since the block has no inside to see through it. */
const NO_VALUE = [205, 208, 213, 255];

/** Lines often lie in the very plane of a slice. */
const BEHIND_LAYERS = { polygonOffset: true, polygonOffsetFactor: 3, polygonOffsetUnits: 3 };

/** A rectangle across `normal`, at `position` in voxel coordinates, showing `layer` up to `extent`. */
function face(
  contents: Contents & { painter: Painter },
  normal: Axis,
  layer: number,
  position: number,
  extent: Vector3,
): THREE.Mesh {
  const { size } = contents.domain;
  const [u, v] = SLICE_AXES[normal];
  const { pixels, width, height } = contents.painter.section(normal, layer);
  for (let at = 0; at < pixels.length; at += 4) if (pixels[at + 3] === 0) pixels.set(NO_VALUE, at);
  const map = new THREE.DataTexture(new Uint8Array(pixels.buffer), width, height);
  map.colorSpace = THREE.SRGBColorSpace;
  map.magFilter = contents.smooth ? THREE.LinearFilter : THREE.NearestFilter;
  map.minFilter = THREE.LinearFilter;
  map.needsUpdate = true;

  const corners = [0, extent[v]].flatMap((b) => [0, extent[u]].map((a) => [a, b]));
  const points = corners.flatMap(([a, b]) =>
    AXES.map((axis) => (axis === u ? a : axis === v ? b : position)),
  );
  const uv = corners.flatMap(([a, b]) => [a / size[u], b / size[v]]);
  const geometry = new THREE.BufferGeometry().setIndex([0, 1, 2, 2, 1, 3]);
  geometry.setAttribute('position', new THREE.Float32BufferAttribute(points, 3));
  geometry.setAttribute('uv', new THREE.Float32BufferAttribute(uv, 2));
  const color = new THREE.Color().setScalar(SHADE[normal]);
  const mesh = new THREE.Mesh(
    geometry,
    new THREE.MeshBasicMaterial({ map, color, side: THREE.DoubleSide, ...BEHIND_LAYERS }),
  );
  // A single slice is a backdrop: it would otherwise hide half of the layers.
  if (contents.slices?.length === 1) [mesh.material.depthWrite, mesh.renderOrder] = [false, -1];
  mesh.userData = { normal, layer, extent };
  return mesh;
}

function faces({ painter, ...others }: Contents): THREE.Mesh[] {
  if (!painter) return [];
  const contents = { ...others, painter };
  const { layers, domain } = contents;
  if (contents.slices)
    return contents.slices.map((axis) => face(contents, axis, layers[axis], layers[axis] + 0.5, domain.size));
  const extent = layers.map((layer) => layer + 1) as Vector3;
  return AXES.flatMap((axis) => [
    face(contents, axis, 0, 0, extent),
    face(contents, axis, layers[axis], extent[axis], extent),
  ]);
}

type Drawn = THREE.Mesh<THREE.BufferGeometry, THREE.MeshBasicMaterial>;

function release({ geometry, material }: Drawn): void {
  geometry.dispose();
  material.map?.dispose();
  material.dispose();
}

export class VolumeScene {
  private readonly renderer: THREE.WebGLRenderer;
  private readonly camera = new THREE.PerspectiveCamera(24, 1, 0.05, 50);
  private readonly controls: OrbitControls;
  /** Its children are in voxel coordinates. */
  private readonly grid = new THREE.Group();
  /** Its children are in the domain's lengths. */
  private readonly body = new THREE.Group();
  private readonly scene = new THREE.Scene().add(this.grid, this.body);
  private readonly viewport = new THREE.Vector2(1, 1);

  constructor(
    canvas: HTMLCanvasElement,
    private readonly onDrawn: () => void,
  ) {
    this.renderer = new THREE.WebGLRenderer({
      canvas,
      alpha: true,
      antialias: true,
      preserveDrawingBuffer: true,
    });
    this.renderer.setPixelRatio(devicePixelRatio);
    this.grid.matrixAutoUpdate = this.body.matrixAutoUpdate = false;
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(1.9, 1.35, 1.3);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.minDistance = 0.6;
    this.controls.maxDistance = 12;
    this.controls.listenToKeyEvents(canvas);
    this.controls.addEventListener('change', () => this.draw());
    canvas.addEventListener('dblclick', () => this.controls.reset());
  }

  show(contents: Contents, width: number, height: number): void {
    const { size, spacing, origin = [0, 0, 0], yDown } = contents.domain;
    const outdated = this.detach();
    const box = new THREE.BoxGeometry(...size).translate(size[0] / 2, size[1] / 2, size[2] / 2);
    const lines = new THREE.LineBasicMaterial({ color: contents.lineColour });
    this.grid.add(...faces(contents), new THREE.LineSegments(new THREE.EdgesGeometry(box), lines));

    const [x, y, z] = cellMatrix(contents.domain, contents.magnification);
    const diagonal = Math.hypot(...AXES.map((axis) => size[axis] * spacing[axis]));
    // A microscope's z points into the sample: turn its first section to the top.
    this.grid.matrix
      .makeRotationX(yDown ? Math.PI : 0)
      .scale(new THREE.Vector3().setScalar(1 / diagonal))
      .multiply(new THREE.Matrix4(...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1))
      .multiply(new THREE.Matrix4().makeTranslation(-size[0] / 2, -size[1] / 2, -size[2] / 2));
    this.body.matrix
      .copy(this.grid.matrix)
      .scale(new THREE.Vector3(1, 1, 1).divide(new THREE.Vector3(...spacing)))
      .multiply(new THREE.Matrix4().makeTranslation(new THREE.Vector3(...origin).negate()));
    this.scene.updateMatrixWorld(true);

    this.renderer.setSize(width, height, false);
    this.viewport.set(width, height);
    this.camera.aspect = width / height;
    this.camera.zoom = Math.min(1, width / height);
    this.camera.updateProjectionMatrix();
    const pointScale = this.camera.projectionMatrix.elements[5] / diagonal;
    for (const overlay of contents.overlays)
      for (const object of layerObjects(overlay, { diagonal, pointScale })) this.body.add(object);
    this.draw();
    // Only now, or three.js would drop the shaders with their last material and compile them again.
    outdated.forEach(release);
  }

  /** The voxel under a point of the canvas. */
  pick(x: number, y: number): Vector3 | undefined {
    const ray = new THREE.Raycaster();
    ray.setFromCamera(
      new THREE.Vector2((2 * x) / this.viewport.x - 1, 1 - (2 * y) / this.viewport.y),
      this.camera,
    );
    const [hit] = ray.intersectObjects(this.grid.children.filter((child) => child instanceof THREE.Mesh));
    if (!hit) return undefined;
    const { normal, layer, extent } = hit.object.userData as { normal: Axis; layer: number; extent: Vector3 };
    const point = this.grid.worldToLocal(hit.point).toArray();
    const within = (axis: Axis): number => Math.min(Math.max(Math.floor(point[axis]), 0), extent[axis] - 1);
    return AXES.map((axis) => (axis === normal ? layer : within(axis))) as Vector3;
  }

  /** From the domain's lengths to the canvas. */
  projection(): Projection {
    const { x: width, y: height } = this.viewport;
    const matrix = this.camera.projectionMatrix
      .clone()
      .multiply(this.camera.matrixWorldInverse)
      .multiply(this.body.matrix);
    const point = new THREE.Vector3();
    const project: Projection['project'] = (x, y, z) => {
      point.set(x, y, z).applyMatrix4(matrix);
      return [((point.x + 1) / 2) * width, ((1 - point.y) / 2) * height, -point.z];
    };
    return { project, pixelsPerLength: 0, width, height };
  }

  /** Where a voxel's centre is on the canvas. */
  locate(voxel: Vector3): { x: number; y: number } {
    const { x, y } = this.grid.localToWorld(new THREE.Vector3(...voxel).addScalar(0.5)).project(this.camera);
    return { x: ((x + 1) / 2) * this.viewport.x, y: ((1 - y) / 2) * this.viewport.y };
  }

  /** The direction of a grid axis on the canvas. */
  direction(axis: Axis): [number, number] {
    const { x, y } = new THREE.Vector3()
      .setComponent(axis, 1)
      .transformDirection(this.grid.matrixWorld)
      .transformDirection(this.camera.matrixWorldInverse);
    return [x, -y];
  }

  dispose(): void {
    this.detach().forEach(release);
    this.controls.dispose();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private draw(): void {
    this.renderer.render(this.scene, this.camera);
    this.onDrawn();
  }

  private detach(): Drawn[] {
    const children = [...this.grid.children, ...this.body.children] as Drawn[];
    this.grid.clear();
    this.body.clear();
    return children;
  }
}
