import { refuse } from '@viab/ir';
import { quoted } from '../parse/names.js';
import type { Global, Specification, Term } from '../types/terms.js';

const MAX_SET_SIZE = 100_000;

const conjunctsOf = (term: Term): readonly Term[] =>
  term.kind === 'and' ? term.operands.flatMap(conjunctsOf) : [term];

function numberOf(term: Term): number | undefined {
  if (term.kind === 'global' && term.global.kind === 'definition') return numberOf(term.global.body);
  return term.kind === 'number' ? Number(term.value) : undefined;
}

/** How many members a given set has: as many as an axiom `\# S = n` says, since any other number would break it. */
export function sizeOf(set: Global, { axioms }: Specification, otherwise: number): number {
  const isSize = (term: Term): boolean =>
    term.kind === 'apply' &&
    term.fn.kind === 'global' &&
    term.fn.global.name.startsWith('\\#') &&
    term.argument.kind === 'global' &&
    term.argument.global === set;
  const stated = axioms
    .flatMap(({ text }) => text.predicates.flatMap(conjunctsOf))
    .map((term) => (term.kind === 'equal' && isSize(term.left) ? numberOf(term.right) : undefined))
    .find((size) => size !== undefined);
  const size = stated ?? otherwise;
  if (size < 1 || size > MAX_SET_SIZE)
    refuse(
      'Z040',
      `${quoted(set.name)} must have from 1 to ${MAX_SET_SIZE} members to be checked, not ${size}`,
      set.span,
    );
  return size;
}
