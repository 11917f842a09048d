import { COMMUNITY } from './community.js';
import type { Primitive } from './primitives.js';
import { STANDARD } from './standard.js';

export interface LibraryModule {
  readonly extends?: readonly string[];
  readonly primitives?: readonly Primitive[];
  /** TLA+ text. Each definition starts in the first column, and may use any primitive and any module's definitions. */
  readonly definitions?: string;
  /** Used even where a file of this name is found. */
  readonly isStandard?: boolean;
  /** The real module has more names. A model may mention them in what it does not evaluate. */
  readonly isSketch?: boolean;
  /** Where a file is used, these still take the place of its definitions, which are too costly to evaluate. */
  readonly natives?: string;
}

export const LIBRARY: ReadonlyMap<string, LibraryModule> = new Map([
  ...Object.entries(STANDARD).map(([name, module]) => [name, { ...module, isStandard: true }] as const),
  ...Object.entries(COMMUNITY),
]);
