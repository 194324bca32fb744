/**
 * Whether this is a bundle for the browser, whose bundler takes `browser.ts` in this file's place. Code that it guards
 * is left out of such a bundle, as with the flags of `in-use.ts`.
 */
export const isBrowserBundle: boolean = false;
