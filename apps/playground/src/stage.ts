import { coalesced } from "./coalesced.js";
import { byId, download, element } from "./dom.js";
import { messageOf } from "./format.js";
import { showResults } from "./panels/results.js";
import { showDialog } from "./panels/status.js";
import { Timeline } from "./panels/timeline.js";
import { onToolbarChange, showToolbar } from "./panels/toolbar.js";
import type { Solver } from "./solver.js";
import { BAR_HEIGHT, captionOf, drawColorBar } from "./view/color-bar.js";
import { type Reading, watchPointer } from "./view/readout.js";
import { Viewport } from "./view/viewport.js";
import { type ViewSettings, viewSettings } from "./view-settings.js";
import type { Scene } from "./worker/scenes.js";

const NO_WEBGL =
  "This browser has no WebGL 2, so it cannot draw the solution. You can still solve, and download a VTU file.";
/** The pixels of a saved picture to each of the page. */
const PNG_SCALE = 2;

/** The half of the page that shows a solution. It asks the worker for each frame. */
export class Stage {
  view = viewSettings({});
  eigenvalues: readonly number[] | undefined;
  /** Fetches and shows the frame that is wanted. */
  readonly refresh = coalesced(() => this.fetchScene());
  private readonly canvas = byId<HTMLCanvasElement>("canvas");
  private readonly bar = byId<HTMLCanvasElement>("color-bar");
  private readonly timeline = new Timeline(this.refresh);
  private readonly refreshReadout = watchPointer(this.canvas, (x, y) => this.readAt(x, y));
  private readonly viewport: Viewport | undefined;
  private scene: Scene | undefined;
  private isNewShape = false;
  /** Counts the sheets, so that a late frame of one is not shown for the next. */
  private sheetCount = 0;

  constructor(
    private readonly solver: Solver,
    onViewChange: () => void,
  ) {
    try {
      this.viewport = new Viewport(this.canvas);
    } catch {
      byId("png").hidden = true;
    }
    onToolbarChange(
      () => this.view,
      (view) => {
        this.view = view;
        onViewChange();
        this.refresh();
      },
    );
    byId("png").addEventListener("click", () => this.savePng());
    byId("vtu").addEventListener("click", () => this.saveVtu());
    new ResizeObserver(() => this.drawBar()).observe(this.bar);
    document.fonts.addEventListener("loadingdone", () => this.drawBar());
  }

  /** Empties the stage for another sheet. */
  clear(view: ViewSettings): void {
    this.view = view;
    this.sheetCount++;
    this.solver.ask((workspace) => workspace.clear());
    this.show(undefined);
  }

  /** Prepares for the frames of a problem that differs from the last by more than its numbers. */
  expectNewShape(): void {
    this.isNewShape = true;
    this.timeline.reset();
  }

  private async fetchScene(): Promise<void> {
    const { sheetCount } = this;
    let notice = this.viewport ? "" : NO_WEBGL;
    let scene: Scene | undefined;
    // If a view cannot be drawn, a plainer one still has the results, and the names to choose from.
    for (const plainer of [{}, { deform: "" }, { deform: "", show: "" }]) {
      try {
        scene = await this.solver.ask((workspace) =>
          workspace.scene(this.timeline.frame, { ...this.view, ...plainer }),
        );
        break;
      } catch (error) {
        notice ||= messageOf(error);
      }
    }
    if (sheetCount === this.sheetCount) this.show(scene, notice);
  }

  private show(scene: Scene | undefined, notice = ""): void {
    this.scene = scene;
    this.viewport?.show(scene, this.view, this.isNewShape);
    this.isNewShape = false;
    this.timeline.show(scene);
    showToolbar(this.view, scene);
    showResults(scene, this.eigenvalues);
    this.drawBar();
    Object.assign(byId("notice"), { textContent: notice, hidden: !notice });
    this.refreshReadout();
  }

  private drawBar(): void {
    const { bar, scene } = this;
    bar.width = bar.clientWidth * devicePixelRatio;
    bar.height = BAR_HEIGHT * devicePixelRatio;
    bar.ariaLabel = ["Colour bar", ...(scene ? captionOf(scene) : [])].filter(Boolean).join(", ");
    const context = bar.getContext("2d");
    context?.scale(devicePixelRatio, devicePixelRatio);
    if (scene && context) drawColorBar(context, scene, bar.clientWidth);
  }

  private async readAt(x: number, y: number): Promise<Reading | undefined> {
    const { scene } = this;
    const position = this.viewport?.pointAt(x, y);
    if (!scene || !position) return undefined;
    // Where the value is not finite, there is nothing to read.
    const found = await this.solver
      .ask((workspace) => workspace.valueAt(scene.frame, scene.show, position))
      .catch(() => undefined);
    return found && { ...found, name: scene.show };
  }

  private savePng(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const picture = element("canvas", { width: PNG_SCALE * width, height: PNG_SCALE * (height + BAR_HEIGHT) });
    const context = picture.getContext("2d");
    if (!context || !this.scene) return;
    context.scale(PNG_SCALE, PNG_SCALE);
    context.fillStyle = "white";
    context.fillRect(0, 0, width, height + BAR_HEIGHT);
    this.viewport?.draw(PNG_SCALE);
    context.drawImage(this.canvas, 0, 0, width, height);
    context.translate(0, height);
    drawColorBar(context, this.scene, width);
    picture.toBlob((content) => content && download("solution.png", content));
  }

  private async saveVtu(): Promise<void> {
    try {
      const content = await this.solver.ask((workspace) => workspace.vtu(this.timeline.frame));
      if (content) download("solution.vtu", content);
    } catch (error) {
      showDialog("The file cannot be made", messageOf(error));
    }
  }
}
