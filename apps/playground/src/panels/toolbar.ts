import { byId } from "../dom.js";
import { COLORMAPS, type ViewSettings, viewSettings } from "../view-settings.js";
import type { Scene } from "../worker/scenes.js";

const CHOICES = ["show", "deform", "colormap"] as const;
const SWITCHES = ["edges", "contours", "rescale"] as const;

function offer(id: (typeof CHOICES)[number], names: readonly string[], chosen: string): void {
  const select = byId<HTMLSelectElement>(id);
  // A list that is touched while it is open would close, and frames may come many times a second.
  if (Array.from(select.options, ({ value }) => value).join() !== names.join() || select.length !== names.length) {
    select.replaceChildren(...names.map((name) => new Option(name || "none", name)));
  }
  if (select.value !== chosen) select.value = chosen;
  select.disabled = names.length < 2;
}

/** Calls `listener` with the changed settings whenever the user changes one. */
export function onToolbarChange(present: () => ViewSettings, listener: (view: ViewSettings) => void): void {
  for (const id of [...CHOICES, ...SWITCHES]) {
    const control = byId<HTMLInputElement>(id);
    control.addEventListener("change", () => {
      listener(viewSettings({ ...present(), [id]: control.type === "checkbox" ? control.checked : control.value }));
    });
  }
}

/** Shows the settings, and what a scene has to choose from. */
export function showToolbar(view: ViewSettings, scene: Scene | undefined): void {
  const chosen = (id: "show" | "deform", names: readonly string[] = []): string =>
    names.includes(view[id]) ? view[id] : (scene?.[id] ?? "");
  offer("show", scene?.showable ?? [""], chosen("show", scene?.showable));
  offer("deform", ["", ...(scene?.deformable ?? [])], chosen("deform", scene?.deformable));
  offer("colormap", COLORMAPS, view.colormap);
  for (const id of SWITCHES) byId<HTMLInputElement>(id).checked = view[id];
  for (const id of ["png", "vtu"]) byId<HTMLButtonElement>(id).disabled = !scene;
}
