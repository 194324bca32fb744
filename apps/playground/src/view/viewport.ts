import { Raycaster, Vector2, WebGLRenderer } from "three";
import { byId } from "../dom.js";
import type { ViewSettings } from "../view-settings.js";
import type { Scene } from "../worker/scenes.js";
import { drawAxes } from "./axes.js";
import { Body } from "./body.js";
import { Rig } from "./rig.js";

/** The picture of a scene. Making one throws if the browser has no WebGL. */
export class Viewport {
  private readonly renderer: WebGLRenderer;
  private readonly body = new Body();
  private readonly rig: Rig;
  private scene: Scene | undefined;
  private isDrawDue = false;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true, antialias: true });
    this.rig = new Rig(canvas, () => this.drawSoon());
    new ResizeObserver(() => this.draw()).observe(canvas);
    byId("home").addEventListener("click", () => {
      this.resetCamera();
      canvas.focus();
    });
    canvas.addEventListener("keydown", ({ key }) => key === "0" && this.resetCamera());
    canvas.addEventListener("webglcontextrestored", () => this.drawSoon());
  }

  /** `isNewShape` says that the problem has changed by more than its numbers. */
  show(scene: Scene | undefined, view: ViewSettings, isNewShape: boolean): void {
    const former = this.scene;
    this.scene = scene;
    this.body.show(scene, view);
    const isReshaped = isNewShape || former?.deform !== scene?.deform || former?.factor !== scene?.factor;
    if (!former || this.rig.isFlat !== !scene?.normals || (isReshaped && !this.rig.isMoved)) this.resetCamera();
    else if (scene) this.rig.include(scene.points);
    this.drawSoon();
  }

  /** The point of the undeformed mesh at a place on the canvas, in CSS pixels. */
  pointAt(x: number, y: number): number[] | undefined {
    const { clientWidth, clientHeight } = this.canvas;
    const ray = new Raycaster();
    ray.params.Line2 = { threshold: 12 };
    this.rig.camera.updateMatrixWorld();
    ray.setFromCamera(new Vector2((2 * x) / clientWidth - 1, 1 - (2 * y) / clientHeight), this.rig.camera);
    return this.body.pointOn(ray);
  }

  /** Draws now. The canvas can be copied until the next pause. */
  draw(pixelRatio = Math.min(devicePixelRatio, 2)): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    const { renderer, rig } = this;
    const isSized = renderer.getSize(new Vector2()).equals(new Vector2(width, height));
    if (!isSized || renderer.getPixelRatio() !== pixelRatio) renderer.setDrawingBufferSize(width, height, pixelRatio);
    rig.resize(width / height);
    renderer.render(this.body, rig.camera);
    drawAxes(byId<SVGElement>("axes"), rig.camera);
    byId("home").hidden = !rig.isMoved;
  }

  private resetCamera(): void {
    this.rig.reset(!this.scene?.normals);
    if (this.scene) this.rig.include(this.scene.points);
    this.drawSoon();
  }

  private drawSoon(): void {
    if (this.isDrawDue) return;
    this.isDrawDue = true;
    requestAnimationFrame(() => {
      this.isDrawDue = false;
      this.draw();
    });
  }
}
