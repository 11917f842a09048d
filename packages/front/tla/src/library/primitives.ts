const NONE: readonly number[] = [];
const ONE = [0];
const TWO = [0, 0];

/** The operators that are translated directly. For each parameter, how many arguments it takes itself. */
// prettier-ignore
export const PRIMITIVES = {
  TRUE: NONE, FALSE: NONE, BOOLEAN: NONE, STRING: NONE,
  '=': TWO, '#': TWO, '~': ONE, '=>': TWO, '<=>': TWO,
  '\\in': TWO, '\\notin': TWO, '\\subseteq': TWO, '\\cup': TWO, '\\cap': TWO, '\\': TWO,
  SUBSET: ONE, UNION: ONE, DOMAIN: ONE,
  "'": ONE, UNCHANGED: ONE, ENABLED: ONE, '\\cdot': TWO,
  '[]': ONE, '<>': ONE, '~>': TWO, '-+->': TWO,

  Nat: NONE, Int: NONE, '..': TWO,
  '+': TWO, '-': TWO, '*': TWO, '^': TWO, '\\div': TWO, '%': TWO, '-.': ONE,
  '<': TWO, '>': TWO, '<=': TWO, '>=': TWO, '&': TWO, '|': TWO, '^^': TWO,
  Real: NONE, Infinity: NONE, '/': TWO,

  Seq: ONE, Len: ONE, '\\o': TWO, Append: TWO, Head: ONE, Tail: ONE, SubSeq: [0, 0, 0],
  Reverse: ONE, Last: ONE, Cardinality: ONE, IsFiniteSet: ONE, Max: ONE, Min: ONE, Range: ONE,
  MapThenSumSet: [1, 0],

  ':>': TWO, '@@': TWO, Permutations: ONE, Assert: TWO, Print: TWO, PrintT: ONE, ToString: ONE,
  TLCGet: ONE, TLCSet: TWO, RandomElement: ONE,
} satisfies Record<string, readonly number[]>;

export type Primitive = keyof typeof PRIMITIVES;

/** Those that every module knows. */
// prettier-ignore
export const LANGUAGE: readonly Primitive[] = [
  'TRUE', 'FALSE', 'BOOLEAN', 'STRING', '=', '#', '~', '=>', '<=>', '\\in', '\\notin', '\\subseteq', '\\cup', '\\cap',
  '\\', 'SUBSET', 'UNION', 'DOMAIN', "'", 'UNCHANGED', 'ENABLED', '\\cdot', '[]', '<>', '~>', '-+->',
];
