import { formulasOf, partsOf, type Substitution } from '@viab/ir';
import type { Analysis } from './analysis.js';

export interface Effects {
  /** Names whose value before the substitution may be read. */
  readonly reads: ReadonlySet<string>;
  /** Names that some outcome assigns. */
  readonly writes: ReadonlySet<string>;
  /** Names that every outcome assigns. */
  readonly alwaysWrites: ReadonlySet<string>;
}

export function effectsOf(analysis: Analysis, s: Substitution): Effects {
  const parts = partsOf(s).map((part) => analysis.effects(part));
  const reads = new Set(formulasOf(s).flatMap((e) => [...analysis.reads(e)]));
  const writes = new Set(s.kind === 'assign' ? [s.target.name] : parts.flatMap((part) => [...part.writes]));
  const alwaysWrites = new Set(s.kind === 'assign' ? writes : []);

  for (const part of parts) {
    for (const name of part.reads) if (s.kind !== 'sequential' || !alwaysWrites.has(name)) reads.add(name);
    if (s.kind === 'while') continue;
    for (const name of part.alwaysWrites) {
      const branching = s.kind === 'if' || s.kind === 'choice';
      if (!branching || parts.every((other) => other.alwaysWrites.has(name))) alwaysWrites.add(name);
    }
  }
  for (const { name } of s.kind === 'any' || s.kind === 'var' ? s.variables : []) {
    for (const names of [reads, writes, alwaysWrites]) names.delete(name);
  }
  return { reads, writes, alwaysWrites };
}
