export { Analysis, sourceName } from './analysis.js';
export { nextName } from './definitions.js';
export type { Effects } from './effects.js';
export {
  asComprehension,
  componentsOf,
  freshPattern,
  inlineLet,
  isComprehension,
  lambdaDomain,
  leftOf,
  renameApart,
  rightOf,
  share,
  spellMembership,
} from './membership.js';
export * from './plan.js';
export {
  guessInteger,
  isCombinatorial,
  isRecursiveImage,
  isSurelyInfinite,
  isWholeType,
  spellCarrier,
} from './sizes.js';
export { defineSymbolicConstants, type Prepared } from './symbolic.js';
export { isSurelyWithin } from './signs.js';
export { choiceWithoutAliases, solvableBinder } from './solvable.js';
export { alwaysReads } from './totality.js';
