// Relates the operations of a stepwise model to the numbers that Spin uses in its trails.
import type { Point, Transition } from './flow/automaton.js';
import type { Lowered } from './lower/index.js';
import type { Family } from './lower/layout.js';
import { ACCEPTANCE } from './lower/properties.js';
import { allTerms, operandsOf, targetsOf, type Term } from './program.js';

/** One process's part in an operation. */
export interface Part {
  readonly proctype: string;
  /** Absent where it is a parameter of the operation. */
  readonly pid?: number;
  /** The statement's number in the whole model, and within its proctype. */
  readonly transition: number;
  readonly state: number;
  readonly kind: 'jump' | 'd_step' | 'end' | 'timeout' | 'other';
  /** The process keeps control afterwards. */
  readonly holds: boolean;
  /** A claim may be watching the point that it starts from. */
  readonly isLabelled: boolean;
  /** It is the only statement at its point and cannot block, so Spin may merge it into the one before. */
  readonly merges: 'never' | 'inAtomic' | 'anywhere';
}

export interface Numbering {
  /** For each operation, its process, and then the receiver if it is a rendezvous. */
  readonly parts: ReadonlyMap<string, readonly Part[]>;
  /** The temporal property that each of Spin's proctype numbers stands for, if any. */
  readonly claims: readonly (string | undefined)[];
  /** The name of the property that `accept` labels in processes state. */
  readonly acceptance: string;
}

const isLocal = (term: Term): boolean =>
  term.kind === 'reference'
    ? term.variable.owner !== undefined
    : term.kind === 'builtin'
      ? term.name === '_pid'
      : ['constant', 'unary', 'binary', 'conditional'].includes(term.kind);

function partOf({
  family,
  point,
  transition,
}: {
  family: Family;
  point: Point;
  transition: Transition;
}): Part {
  const { action, id, number, holds } = transition;
  const terms = action.kind === 'd_step' ? [] : allTerms([...operandsOf(action), ...targetsOf(action)]);
  const waits = terms.some((term) => term.kind === 'builtin' && term.name === 'timeout');
  const isTrue = action.kind === 'condition' && action.term.kind === 'constant' && action.term.value !== 0;
  const isPlain =
    point.transitions.length === 1 && (isTrue || ['assign', 'assert', 'print', 'skip'].includes(action.kind));
  const kind =
    action.kind === 'skip'
      ? 'jump'
      : action.kind === 'd_step' || action.kind === 'end'
        ? action.kind
        : waits
          ? 'timeout'
          : 'other';
  return {
    proctype: family.automaton.body.name,
    pid: family.instance?.pid,
    transition: id,
    state: number,
    kind,
    holds,
    isLabelled: point.labels.length > 0 || point.marks.size > 0,
    merges: !isPlain ? 'never' : terms.every(isLocal) ? 'anywhere' : 'inAtomic',
  };
}

export function numbering({ origins, layout }: Lowered): Numbering {
  const { bodies, formulas } = layout.facts.program;
  return {
    parts: new Map(
      [...origins].map(([name, origin]) => [
        name,
        [origin, ...(origin.receiver ? [origin.receiver] : [])].map(partOf),
      ]),
    ),
    claims: [
      ...bodies.map(({ kind, name }) => (kind === 'never' ? name : undefined)),
      ...formulas.map(({ name }) => name),
    ],
    acceptance: ACCEPTANCE,
  };
}
