// What the mathematical toolkit declares. A shape gives a name its type, and also says on what it is defined.
import { NOWHERE } from '@viab/ir';
import type { Dialect } from '../parse/ast.js';
import type { Global } from './terms.js';
import { INTEGER, power, product, relation, type ZType } from './types.js';

export type Shape =
  | { readonly kind: 'formal'; readonly name: string }
  | { readonly kind: 'integers' | 'naturals' }
  | {
      readonly kind: 'sets' | 'nonEmptySets' | 'finiteSets' | 'sequences' | 'nonEmptySequences' | 'bags';
      readonly of: Shape;
    }
  | { readonly kind: 'pairs' | 'functions'; readonly from: Shape; readonly to: Shape }
  /** The divisors, which are not 0. */
  | { readonly kind: 'divisors' };

const [X, Y, Z] = ['X', 'Y', 'Z'].map((name): Shape => ({ kind: 'formal', name }));
const NUM: Shape = { kind: 'integers' };
const NAT: Shape = { kind: 'naturals' };
const [set, set1, fin, seq, seq1, bag] = (
  ['sets', 'nonEmptySets', 'finiteSets', 'sequences', 'nonEmptySequences', 'bags'] as const
).map((kind) => (of: Shape): Shape => ({ kind, of }));
const pair = (from: Shape, to: Shape): Shape => ({ kind: 'pairs', from, to });
const fn = (from: Shape, to: Shape): Shape => ({ kind: 'functions', from, to });
const rel = (from: Shape, to: Shape): Shape => set(pair(from, to));
const binary = (left: Shape, right: Shape, result: Shape): Shape => fn(pair(left, right), result);

const form = (shape: string) => (words: string) => words.split(' ').map((word) => shape.replace('#', word));
const [plain, infix, prefix, postfix] = ['#', '_ # _', '# _', '_ #'].map(form);

/** Each name is a member of the set that its shape describes. */
// prettier-ignore
const DECLARATIONS: readonly (readonly [readonly string[], Shape])[] = [
  [plain('\\num \\arithmos \\num₁ \\nat \\nat₁'), set(NUM)],
  [['-', '\\negate _'], fn(NUM, NUM)],
  [plain('succ'), fn(NAT, NAT)],
  [infix('+ - *'), binary(NUM, NUM, NUM)],
  [infix('\\div \\mod'), binary(NUM, { kind: 'divisors' }, NUM)],
  [infix('< \\leq \\geq >'), rel(NUM, NUM)],
  [infix('\\upto'), binary(NUM, NUM, set(NUM))],
  [plain('min max'), fn(set1(NUM), NUM)],

  [plain('\\emptyset \\empty'), set(X)],
  [infix('\\neq'), rel(X, X)],
  [infix('\\notin'), rel(X, set(X))],
  [infix('\\subseteq \\subset'), rel(set(X), set(X))],
  [prefix('\\power₁ \\finset \\finset₁'), set(set(X))],
  [prefix('\\prozignore'), set(X)],
  [infix('\\cup \\cap \\setminus \\symdiff'), binary(set(X), set(X), set(X))],
  [plain('\\bigcup \\bigcap'), fn(set(set(X)), set(X))],
  [['\\#', '\\# _'], fn(fin(X), NAT)],

  [plain('first'), binary(X, Y, X)],
  [plain('second'), binary(X, Y, Y)],
  [infix('\\mapsto'), binary(X, Y, pair(X, Y))],
  [infix('\\rel \\pfun \\fun \\pinj \\inj \\psurj \\surj \\bij \\ffun \\finj'), set(rel(X, Y))],
  [plain('\\dom'), fn(rel(X, Y), set(X))],
  [plain('\\ran'), fn(rel(X, Y), set(Y))],
  [prefix('\\id'), rel(X, X)],
  [infix('\\comp'), binary(rel(X, Y), rel(Y, Z), rel(X, Z))],
  [infix('\\circ'), binary(rel(Y, Z), rel(X, Y), rel(X, Z))],
  [infix('\\dres \\ndres'), binary(set(X), rel(X, Y), rel(X, Y))],
  [infix('\\rres \\nrres'), binary(rel(X, Y), set(Y), rel(X, Y))],
  [infix('\\oplus'), binary(rel(X, Y), rel(X, Y), rel(X, Y))],
  [postfix('\\inv'), fn(rel(X, Y), rel(Y, X))],
  [postfix('\\plus \\star'), fn(rel(X, X), rel(X, X))],
  [['_ \\limg _ \\rimg'], binary(rel(X, Y), set(X), set(Y))],
  [plain('iter \\bsup'), fn(NUM, fn(rel(X, X), rel(X, X)))],
  [prefix('\\disjoint'), set(fn(X, set(Y)))],
  [infix('\\partition'), rel(fn(X, set(Y)), set(Y))],

  [prefix('\\seq \\seq₁ \\iseq'), set(seq(X))],
  [infix('\\cat'), binary(seq(X), seq(X), seq(X))],
  [plain('head last'), fn(seq1(X), X)],
  [plain('tail front'), fn(seq1(X), seq(X))],
  [plain('rev'), fn(seq(X), seq(X))],
  [plain('squash'), fn(fn(NUM, X), seq(X))],
  [plain('\\dcat'), fn(seq(seq(X)), seq(X))],
  [infix('\\filter'), binary(seq(X), set(X), seq(X))],
  [infix('\\extract'), binary(set(NUM), seq(X), seq(X))],
  [infix('\\prefix \\suffix \\inseq \\infix'), rel(seq(X), seq(X))],

  [prefix('\\bag'), set(bag(X))],
  [plain('count'), fn(bag(X), fn(X, NAT))],
  [plain('items'), fn(seq(X), bag(X))],
  [infix('\\bcount'), binary(bag(X), X, NAT)],
  [infix('\\inbag'), rel(X, bag(X))],
  [infix('\\subbageq'), rel(bag(X), bag(X))],
  [infix('\\uplus \\uminus'), binary(bag(X), bag(X), bag(X))],
  [infix('\\otimes'), binary(NAT, bag(X), bag(X))],
];

/** Names that a dialect's own toolkit lacks, and so a document may define. */
const FOREIGN: Readonly<Record<Dialect, RegExp>> = {
  spivey: /\\(arithmos|num₁|negate|symdiff|infix|prozignore)/,
  iso: /bag|count|items|\\(uplus|uminus|otimes|inseq|empty$|prozignore)/,
};

export const isReserved = (name: string, dialect: Dialect): boolean =>
  TOOLKIT.has(name) && !FOREIGN[dialect].test(name);

function typeOf(shape: Shape): ZType {
  switch (shape.kind) {
    case 'formal':
      return shape;
    case 'integers':
    case 'naturals':
    case 'divisors':
      return INTEGER;
    case 'pairs':
      return product(typeOf(shape.from), typeOf(shape.to));
    case 'functions':
      return relation(typeOf(shape.from), typeOf(shape.to));
    case 'sequences':
    case 'nonEmptySequences':
      return relation(INTEGER, typeOf(shape.of));
    case 'bags':
      return relation(typeOf(shape.of), INTEGER);
    default:
      return power(typeOf(shape.of));
  }
}

const mentions = (shape: Shape, formal: string): boolean =>
  'name' in shape
    ? shape.name === formal
    : 'of' in shape
      ? mentions(shape.of, formal)
      : 'from' in shape && (mentions(shape.from, formal) || mentions(shape.to, formal));

export const SHAPES: ReadonlyMap<string, Shape> = new Map(
  DECLARATIONS.flatMap(([names, shape]) => names.map((name) => [name, shape])),
);

export const TOOLKIT: ReadonlyMap<string, Global> = new Map(
  [...SHAPES].map(([name, shape]) => {
    const formals = ['X', 'Y', 'Z'].filter((formal) => mentions(shape, formal));
    return [name, { kind: 'toolkit', name, span: NOWHERE, formals, type: typeOf(shape) }];
  }),
);
