// C's operators on 32-bit integers.

type Rule = readonly [precedence: number, apply: (a: number, b: number) => number | boolean | undefined];

// prettier-ignore
const BINARY = {
  '||': [2, (a, b) => a !== 0 || b !== 0],
  '&&': [3, (a, b) => a !== 0 && b !== 0],
  '|': [5, (a, b) => a | b],
  '^': [6, (a, b) => a ^ b],
  '&': [7, (a, b) => a & b],
  '==': [8, (a, b) => a === b],
  '!=': [8, (a, b) => a !== b],
  '<': [9, (a, b) => a < b],
  '<=': [9, (a, b) => a <= b],
  '>': [9, (a, b) => a > b],
  '>=': [9, (a, b) => a >= b],
  '<<': [10, (a, b) => a << b],
  '>>': [10, (a, b) => a >> b],
  '+': [11, (a, b) => a + b],
  '-': [11, (a, b) => a - b],
  '*': [12, Math.imul],
  '/': [12, (a, b) => (b === 0 ? undefined : a / b)],
  '%': [12, (a, b) => (b === 0 ? undefined : a % b)],
} satisfies Record<string, Rule>;

export type Binary = keyof typeof BINARY;
export type Unary = '!' | '~' | '-';

export const isBinary = (text: string): text is Binary => Object.hasOwn(BINARY, text);
export const isUnary = (text: string): text is Unary => text === '!' || text === '~' || text === '-';

/** Higher binds tighter. Levels 1 and 4 are left for implication and `until`. */
export const precedenceOf = (operator: Binary): number => BINARY[operator][0];

/** Undefined where an operand that matters is, and for a division by zero. */
export function applyBinary(
  operator: Binary,
  a: number | undefined,
  b: number | undefined,
): number | undefined {
  if (operator === '&&' && a === 0) return 0;
  if (operator === '||' && a) return 1;
  const result = a === undefined || b === undefined ? undefined : BINARY[operator][1](a, b);
  return result === undefined ? undefined : Number(result) | 0;
}

export function applyUnary(operator: Unary, a: number): number {
  return operator === '!' ? Number(a === 0) : operator === '~' ? ~a : -a | 0;
}

const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', f: '\f' }));

export const unescape = (text: string): string =>
  text.replace(/\\(.)/gs, (_, letter: string) => ESCAPES.get(letter) ?? (letter === '\n' ? '' : letter));

/** Of a literal such as `'a'`. */
export const characterCode = (literal: string): number => unescape(literal.slice(1, -1)).codePointAt(0)!;
