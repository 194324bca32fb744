/** See `platform.ts`, which this file replaces in a bundle for the browser. */
export const isBrowserBundle: boolean = true;
