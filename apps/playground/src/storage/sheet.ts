import { type ViewSettings, viewSettings } from "../view-settings.js";

/** What the user works on, and what a link or a draft holds: a problem file, and how its solution is shown. */
export interface Sheet {
  readonly text: string;
  readonly view: ViewSettings;
}

/** Reads a sheet from JSON, and keeps nothing else of it. It throws if there is none. */
export function parseSheet(json: string): Sheet {
  const { text, view } = Object(JSON.parse(json));
  if (typeof text !== "string") throw new TypeError("A sheet needs a text.");
  return { text: text.replace(/\r\n?/g, "\n"), view: viewSettings(view) };
}
