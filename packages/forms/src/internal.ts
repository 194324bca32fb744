// For Weakform's other packages alone. These names may change in any release.

export { checkHomogeneous } from "./form/form.js";
export * as scalar from "./scalar/build.js";
export { differentiate } from "./scalar/chain-rule.js";
export { explainNonFinite } from "./scalar/non-finite.js";
export { withoutOverflow } from "./scalar/overflow.js";
export { quantitiesIn, replaceRates } from "./scalar/rates.js";
export { areAlike } from "./scalar/signs.js";
export { isSameSource, sourceDomain } from "./scalar/sources.js";
export { substitute, terminalsOf } from "./scalar/traverse.js";
export { isPredefined } from "./text/builtins.js";
