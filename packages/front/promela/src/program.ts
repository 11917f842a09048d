// A Promela model with its names resolved, its structures flattened, and `for` and `select` spelt out.
import type { BinaryConnective, Span } from '@viab/ir';
import { applyBinary, applyUnary, type Binary, type Unary } from './operators.js';
import type { ScalarType } from './types.js';

export interface Program {
  readonly span: Span;
  readonly globals: readonly Variable[];
  /** The globals in the order in which they get their initial values. */
  readonly setupOrder: readonly Variable[];
  /** Proctypes, `init`, never claims and event traces, in the order of the text. */
  readonly bodies: readonly Body[];
  readonly formulas: readonly { readonly name: string; readonly span: Span; readonly term: Term }[];
  /** For each family of mtype names, those with the values 1, 2 and so on. */
  readonly mtypes: ReadonlyMap<string, readonly string[]>;
  readonly hasPriorities: boolean;
}

export interface Body {
  readonly kind: 'proctype' | 'never' | 'trace' | 'notrace';
  readonly name: string;
  readonly span: Span;
  /** The closing brace. */
  readonly end: Span;
  /** How many instances exist from the start. */
  readonly active: number;
  readonly parameters: readonly Variable[];
  /** With the parameters and `priority`. */
  readonly locals: readonly Variable[];
  /** `_priority`, which counts only if the program has priorities. */
  readonly priority: Variable;
  readonly provided?: Term;
  readonly statements: readonly Statement[];
}

/** A scalar or an array of scalars: a declared variable, or one field of a structure or of an array of them. */
export interface Variable {
  /** The declared name and the fields below it, each with its length if it is an array. */
  readonly path: readonly { readonly name: string; readonly length?: number }[];
  readonly span: Span;
  readonly type: ScalarType;
  /** The product of the lengths. */
  readonly size: number;
  /** The name of the proctype, for a local. */
  readonly owner?: string;
  readonly hidden: boolean;
  /** For the places of the innermost array; the last fills the rest. Empty for zero. */
  readonly initial: readonly Term[];
  /** Each of its places starts with a new channel of this kind. */
  readonly channel?: ChannelType;
}

export interface ChannelType {
  /** Zero for a rendezvous. */
  readonly capacity: number;
  readonly fields: readonly ScalarType[];
}

export type Term = { readonly span: Span } & (
  | { readonly kind: 'constant'; readonly value: number; readonly mtype?: string }
  /** One index for each array on the variable's path. */
  | { readonly kind: 'reference'; readonly variable: Variable; readonly indices: readonly Term[] }
  | { readonly kind: 'unary'; readonly operator: Unary; readonly operand: Term }
  | { readonly kind: 'binary'; readonly operator: Binary; readonly left: Term; readonly right: Term }
  | { readonly kind: 'conditional'; readonly condition: Term; readonly then: Term; readonly else: Term }
  | { readonly kind: 'builtin'; readonly name: 'timeout' | 'np_' | '_pid' | '_nr_pr' | '_last' }
  | {
      readonly kind: 'channelTest';
      readonly test: 'len' | 'empty' | 'nempty' | 'full' | 'nfull';
      readonly channel: Reference;
    }
  | ({ readonly kind: 'poll' } & Reception)
  | {
      readonly kind: 'processQuery';
      readonly query: 'enabled' | 'pc_value' | 'get_priority';
      readonly pid: Term;
    }
  /** With no `pid`, these two mean the oldest instance. */
  | { readonly kind: 'remoteLabel'; readonly proctype: string; readonly pid?: Term; readonly label: string }
  | {
      readonly kind: 'remoteVariable';
      readonly proctype: string;
      readonly pid?: Term;
      readonly local: Reference;
    }
  /** Only in `ltl` blocks. */
  | {
      readonly kind: 'temporal';
      readonly connective: 'always' | 'eventually' | 'next' | BinaryConnective;
      readonly operands: readonly Term[];
    }
);

export type TermOf<K extends Term['kind']> = Extract<Term, { kind: K }>;
export type Reference = TermOf<'reference'>;

/** What a receive does with one field of the message; `_` has neither. */
export interface Pattern {
  readonly match?: Term;
  readonly target?: Reference;
}

export interface Reception {
  readonly channel: Reference;
  readonly patterns: readonly Pattern[];
  /** `??` takes the first message that matches, wherever it is. */
  readonly random: boolean;
}

/** A statement with no other inside it. */
export type Action =
  | { readonly kind: 'condition' | 'assert'; readonly term: Term }
  | { readonly kind: 'else' | 'skip' | 'end' }
  /** `_` is no target. */
  | { readonly kind: 'assign'; readonly target?: Reference; readonly value: Term }
  | { readonly kind: 'print'; readonly format: string; readonly args: readonly Term[] }
  | {
      readonly kind: 'send';
      readonly channel: Reference;
      readonly args: readonly Term[];
      readonly sorted: boolean;
    }
  | ({ readonly kind: 'receive'; readonly keeps: boolean } & Reception)
  | {
      readonly kind: 'run';
      readonly proctype: string;
      readonly args: readonly Term[];
      readonly priority: number;
      readonly target?: Reference;
    }
  /** In a `trace` or `notrace`: a send or receive to watch for. */
  | ({ readonly kind: 'event'; readonly direction: 'send' | 'receive' } & Reception)
  | { readonly kind: 'setPriority'; readonly pid: Term; readonly value: Term };

export type ActionOf<K extends Action['kind']> = Action & { readonly kind: K };

export interface Label {
  readonly name: string;
  readonly span: Span;
  /** The blocks around it, outermost first. */
  readonly scope: readonly number[];
}

export type Statement = { readonly span: Span; readonly text: string; readonly labels: readonly Label[] } & (
  | { readonly kind: 'action'; readonly action: Action }
  | { readonly kind: 'goto'; readonly target: Label }
  | { readonly kind: 'break' }
  | {
      readonly kind: 'if' | 'do';
      readonly options: readonly (readonly Statement[])[];
      /** The statement that it spells out, if it was not written as such. */
      readonly origin?: 'for' | 'select';
    }
  | { readonly kind: 'block' | 'atomic' | 'd_step'; readonly body: readonly Statement[] }
  | { readonly kind: 'unless'; readonly main: Statement; readonly escape: Statement }
);

export const constant = (value: number, span: Span): Term => ({ kind: 'constant', value, span });

export const nameOf = (variable: Variable): string => variable.path.map(({ name }) => name).join('.');

export const lengthsOf = (variable: Variable): number[] =>
  variable.path.flatMap(({ length }) => length ?? []);

export const initialAt = ({ initial, path }: Variable, place: number): Term | undefined =>
  initial[Math.min(place % (path.at(-1)!.length ?? 1), initial.length - 1)];

const patternTerms = (patterns: readonly Pattern[]): Term[] =>
  patterns.flatMap(({ match, target }) => (match ? [match] : (target?.indices ?? [])));

export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'constant':
    case 'builtin':
      return [];
    case 'reference':
      return term.indices;
    case 'unary':
      return [term.operand];
    case 'binary':
      return [term.left, term.right];
    case 'conditional':
      return [term.condition, term.then, term.else];
    case 'channelTest':
      return [term.channel];
    case 'poll':
      return [term.channel, ...patternTerms(term.patterns)];
    case 'processQuery':
    case 'remoteLabel':
      return term.pid ? [term.pid] : [];
    case 'remoteVariable':
      return term.pid ? [term.pid, term.local] : [term.local];
    case 'temporal':
      return term.operands;
  }
}

/** The terms and all that lie below them. */
export function allTerms(terms: readonly Term[]): Term[] {
  const found = [...terms];
  for (const term of found) found.push(...subterms(term));
  return found;
}

/** The terms that an action evaluates. */
export function operandsOf(action: Action): readonly Term[] {
  switch (action.kind) {
    case 'condition':
    case 'assert':
      return [action.term];
    case 'assign':
      return [action.value, ...(action.target?.indices ?? [])];
    case 'print':
      return action.args;
    case 'send':
      return [action.channel, ...action.args];
    case 'receive':
    case 'event':
      return [action.channel, ...patternTerms(action.patterns)];
    case 'run':
      return [...action.args, ...(action.target?.indices ?? [])];
    case 'setPriority':
      return [action.pid, action.value];
    default:
      return [];
  }
}

/** The places that an action assigns. */
export function targetsOf(action: Action): readonly Reference[] {
  if (action.kind === 'receive') return action.patterns.flatMap(({ target }) => target ?? []);
  return (action.kind === 'assign' || action.kind === 'run') && action.target ? [action.target] : [];
}

/** The value of a term, if it follows from the values that `known` gives to its parts. */
export function fold(
  term: Term,
  known: (term: Term) => number | undefined = () => undefined,
): number | undefined {
  switch (term.kind) {
    case 'constant':
      return term.value;
    case 'unary': {
      const operand = fold(term.operand, known);
      return operand === undefined ? operand : applyUnary(term.operator, operand);
    }
    case 'binary':
      return applyBinary(term.operator, fold(term.left, known), fold(term.right, known));
    case 'conditional': {
      const condition = fold(term.condition, known);
      return condition === undefined ? condition : fold(condition ? term.then : term.else, known);
    }
    default:
      return known(term);
  }
}

/** Which of its variable's places a reference means, if that is known and in range. */
export function placeOf(
  reference: Reference,
  known?: (term: Term) => number | undefined,
): number | undefined {
  let place = 0;
  for (const [i, length] of lengthsOf(reference.variable).entries()) {
    const index = fold(reference.indices[i], known);
    if (index === undefined || index < 0 || index >= length) return undefined;
    place = place * length + index;
  }
  return place;
}
