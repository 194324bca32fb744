import { byId, element } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { EXAMPLES } from "./examples.js";
import { messageOf } from "./format.js";
import { onFiles, textOf } from "./panels/file-input.js";
import { showDialog } from "./panels/status.js";
import { Runner } from "./runner.js";
import { Solver } from "./solver.js";
import { Stage } from "./stage.js";
import { lastAddress, loadDraft, saveAddress, saveDraft } from "./storage/drafts.js";
import { fragmentOf, LINK_PREFIX, sheetOf } from "./storage/link.js";
import { MeshFiles } from "./storage/mesh-files.js";
import type { Sheet } from "./storage/sheet.js";
import { viewSettings } from "./view-settings.js";

const isProblemFile = ({ name }: File): boolean => /\.ya?ml$/i.test(name);

/** The whole page: which sheet is open, and how others are opened, kept and shared. */
export class Playground {
  private readonly files = new MeshFiles();
  private readonly solver = new Solver();
  private readonly stage = new Stage(this.solver, () => this.keep());
  private readonly editor = new Editor(byId("editor"), {
    changed: (isBySlider) => this.edited(isBySlider),
    submitted: () => this.runner.solve(),
  });
  private readonly runner: Runner = new Runner(this.editor, this.solver, this.stage, this.files);
  private readonly links = EXAMPLES.map(({ address, title }) => element("a", { href: address }, title));
  private address = "";
  /** The sheet at the address, before any edits. */
  private original: Sheet = EXAMPLES[0];
  private hasWarnedOfStorage = false;

  start(): void {
    byId("examples").append(...this.links);
    byId("solve").addEventListener("click", () => this.runner.solve());
    byId("cancel").addEventListener("click", () => {
      byId("solve").focus();
      this.runner.cancel();
    });
    byId("revert").addEventListener("click", () => this.editor.replace(this.original.text));
    byId("share").addEventListener("click", () => this.share().catch(complaint("This problem cannot be shared")));
    onFiles((files) => this.take(files).catch(complaint("The file cannot be opened")));
    addEventListener("hashchange", () => this.visit(location.hash));
    this.visit(location.hash || (lastAddress() ?? ""));
  }

  private get sheet(): Sheet {
    return { text: this.editor.text, view: this.stage.view };
  }

  /** Opens an example or a link, with the user's edits to it. */
  private async visit(address: string): Promise<void> {
    if (address.startsWith(LINK_PREFIX)) {
      const { hash } = location;
      const sheet = await sheetOf(address).catch(complaint("This link cannot be opened"));
      if (location.hash !== hash) return;
      if (sheet) return this.open(address, sheet, "Your problem");
    }
    const example = EXAMPLES.find((known) => known.address === address) ?? EXAMPLES[0];
    this.open(example.address, example, example.title);
  }

  private open(address: string, original: Sheet, title: string): void {
    this.address = address;
    this.original = original;
    history.replaceState(null, "", address);
    saveAddress(address);
    byId("title").textContent = title;
    document.title = `${title} · Weakform playground`;
    for (const link of this.links) link.ariaCurrent = link.hash === address ? "page" : null;
    this.links.find((link) => link.ariaCurrent)?.scrollIntoView({ block: "nearest", inline: "center" });

    const { text, view } = loadDraft(address) ?? original;
    byId("revert").hidden = text === original.text;
    this.editor.open(text);
    this.stage.clear(view);
    this.runner.restart();
  }

  private edited(isBySlider: boolean): void {
    this.keep();
    if (isBySlider) {
      this.runner.solve();
    } else {
      this.runner.showSliders();
      this.runner.solveSoon();
    }
  }

  private keep(): void {
    const { sheet, original } = this;
    byId("revert").hidden = sheet.text === original.text;
    const isOriginal = sheet.text === original.text && JSON.stringify(sheet.view) === JSON.stringify(original.view);
    if (!saveDraft(this.address, isOriginal ? undefined : sheet)) this.warnOfStorage();
  }

  private warnOfStorage(): void {
    if (this.hasWarnedOfStorage) return;
    this.hasWarnedOfStorage = true;
    showDialog(
      "A reload will lose your work",
      "This browser's storage is full or switched off. Keep a link from Share.",
    );
  }

  private async share(): Promise<void> {
    const link = new URL(await fragmentOf(this.sheet), location.href).href;
    const isCopied = await navigator.clipboard?.writeText(link).then(
      () => true,
      () => false,
    );
    const caveat = this.runner.filesRead.size > 0 ? " It does not hold the mesh file: send that too." : "";
    const text = `It holds the problem itself, so nothing is uploaded.${caveat}`;
    showDialog(isCopied ? "The link is copied" : "Copy this link", text, link);
  }

  /** A problem file is opened. A mesh serves the present problem if that names it, and else gets a problem of its own. */
  private async take(files: readonly File[]): Promise<void> {
    const problem = files.find(isProblemFile);
    const meshes = files.filter((file) => !isProblemFile(file));
    const isWanted = meshes.some(({ name }) => this.runner.filesRead.has(name));
    let text = problem && (await textOf(problem));
    if (!problem && !isWanted) {
      await this.runner.stop();
      text = await this.solver.ask((workspace) => workspace.starter(meshes));
    }
    if (!(await this.files.add(meshes))) this.warnOfStorage();
    const address = text === undefined ? this.address : await fragmentOf({ text, view: viewSettings({ edges: true }) });
    if (address === this.address) this.runner.restart();
    else location.hash = address;
  }
}

function complaint(title: string): (error: unknown) => void {
  return (error) => showDialog(title, messageOf(error));
}
