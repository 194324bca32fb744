import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  Group,
  LinearFilter,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  type Raycaster,
  ShaderMaterial,
} from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import type { ViewSettings } from "../view-settings.js";
import type { Scene } from "../worker/scenes.js";

// Light is found at the vertices, whose normals may point to either side. It is mild, so that colours stay legible.
const vertexShader = `
  attribute float share;
  uniform bool isLit;
  varying float level;
  varying vec2 light;
  void main() {
    level = share;
    light = vec2(1.0, 0.0);
    if (isLit) {
      vec3 facing = normalize(normalMatrix * normal);
      if (facing.z < 0.0) facing = -facing;
      float diffuse = 0.7 + 0.28 * dot(facing, vec3(-0.35, 0.6, 0.72)) + 0.08 * facing.z;
      light = vec2(diffuse, 0.1 * pow(max(dot(facing, vec3(-0.19, 0.32, 0.93)), 0.0), 30.0));
    }
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

// The colour is looked up for each pixel, as colours mixed between vertices would not be on the bar.
const fragmentShader = `
  uniform sampler2D colors;
  uniform float firstContour;
  uniform float contourCount;
  varying float level;
  varying vec2 light;
  void main() {
    vec3 color = level < -0.5 ? vec3(0.7) : texture2D(colors, vec2((255.0 * level + 0.5) / 256.0, 0.5)).rgb;
    float band = (level - firstContour) * contourCount;
    float slope = fwidth(band);
    if (slope > 1e-4 && level > 1e-3) {
      float line = 1.0 - smoothstep(0.2, 1.1, abs(fract(band + 0.5) - 0.5) / slope);
      vec3 ink = dot(color, vec3(0.3, 0.6, 0.1)) < 0.3 ? vec3(0.8) : vec3(0.0);
      color = mix(color, ink, 0.3 * line);
    }
    gl_FragColor = vec4(color * light.x + light.y, 1.0);
  }`;

const CONTOURS_PER_TICK = 4;
const INK = 0x10142a;

function indexed(position: BufferAttribute, points: Int32Array): BufferGeometry {
  const index = new BufferAttribute(new Uint32Array(points.buffer, points.byteOffset, points.length), 1);
  return new BufferGeometry().setAttribute("position", position).setIndex(index);
}

function curveOf({ surface, points, shares, scale }: Scene): LineSegmentsGeometry {
  const ends = Array.from(surface.simplices);
  const colorOf = (point: number): number[] => {
    const start = 4 * Math.round(255 * Math.max(0, shares[point]));
    return Array.from(scale.colors.subarray(start, start + 3), (channel) => (channel / 255) ** 2.2);
  };
  const positions = ends.flatMap((point) => [...points.subarray(3 * point, 3 * point + 3)]);
  return new LineSegmentsGeometry().setPositions(positions).setColors(ends.flatMap(colorOf));
}

/** A scene as objects of three.js: a coloured surface with its lines, or a coloured curve. */
export class Body extends Group {
  private scene: Scene | undefined;
  private readonly colors = new DataTexture(new Uint8Array(4 * 256), 256, 1);
  private readonly uniforms = {
    colors: { value: this.colors },
    isLit: { value: false },
    firstContour: { value: 0 },
    contourCount: { value: 0 },
  };
  private readonly surface = new Mesh(
    undefined,
    new ShaderMaterial({
      ...{ vertexShader, fragmentShader, uniforms: this.uniforms, side: DoubleSide },
      ...{ polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 },
    }),
  );
  private readonly edges = new LineSegments(undefined, new LineBasicMaterial({ color: INK, transparent: true }));
  private readonly outline = new LineSegments(
    undefined,
    new LineBasicMaterial({ color: INK, transparent: true, opacity: 0.6 }),
  );
  private readonly curve = new LineSegments2(undefined, new LineMaterial({ linewidth: 5, vertexColors: true }));

  constructor() {
    super();
    this.colors.magFilter = LinearFilter;
    this.colors.minFilter = LinearFilter;
  }

  show(scene: Scene | undefined, view: ViewSettings): void {
    for (const { geometry } of [this.surface, this.edges, this.outline, this.curve]) geometry.dispose();
    this.clear();
    this.scene = scene;
    if (!scene) return;
    const { surface, points, normals, shares, scale } = scene;
    if (surface.corners === 2) {
      this.curve.geometry = curveOf(scene);
      this.add(this.curve);
      return;
    }
    const position = new BufferAttribute(points, 3);
    this.surface.geometry = indexed(position, surface.simplices).setAttribute("share", new BufferAttribute(shares, 1));
    if (normals) this.surface.geometry.setAttribute("normal", new BufferAttribute(normals, 3));
    this.edges.geometry = indexed(position, surface.edges);
    this.edges.material.opacity = Math.max(0.2, Math.min(0.45, 25 / Math.sqrt(scene.cellCount)));
    this.outline.geometry = indexed(position, surface.outline);
    this.add(this.surface, this.outline, ...(view.edges ? [this.edges] : []));

    this.colors.image.data?.set(scale.colors);
    this.colors.needsUpdate = true;
    const [first, second] = scale.ticks;
    this.uniforms.isLit.value = normals !== undefined;
    this.uniforms.firstContour.value = first.share;
    this.uniforms.contourCount.value = view.contours && second ? CONTOURS_PER_TICK / (second.share - first.share) : 0;
  }

  /** The point of the undeformed mesh that a ray meets first. */
  pointOn(ray: Raycaster): number[] | undefined {
    if (!this.scene) return undefined;
    const { corners, simplices, positions } = this.scene.surface;
    const [hit] = ray.intersectObject(corners === 3 ? this.surface : this.curve);
    if (typeof hit?.faceIndex !== "number") return undefined;
    const start = corners * hit.faceIndex;
    const weights = hit.barycoord?.toArray() ?? [0.5, 0.5];
    return [0, 1, 2].map((axis) =>
      weights.reduce((sum, weight, corner) => sum + weight * positions[3 * simplices[start + corner] + axis], 0),
    );
  }
}
