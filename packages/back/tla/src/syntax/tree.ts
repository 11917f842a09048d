// TLA+ formulas. Names are chosen only when a formula is printed, so one can be put anywhere without capture.

/** Stands for one variable, constant, definition or bound name; two are the same only if they are one object. */
export interface Identifier {
  /** The name that it gets, where TLA+ allows that. */
  readonly hint: string;
}

export type BinderForm = '\\A' | '\\E' | 'CHOOSE' | 'filter' | 'map' | 'function' | 'LET' | 'LAMBDA';

/** One name, or the components of a tuple. */
export type Pattern = readonly Identifier[];

export type Tla = { readonly operands: readonly Tla[] } &
  /** A literal, or an operator of a standard module. */
  (
    | { readonly kind: 'text'; readonly text: string }
    | { readonly kind: 'library'; readonly text: string }
    | { readonly kind: 'name'; readonly identifier: Identifier }
    | { readonly kind: 'infix' | 'prefix'; readonly operator: string }
    /** A `tall` one is a bulleted list even where it would fit on a line. */
    | { readonly kind: 'junction'; readonly operator: '/\\' | '\\/'; readonly tall?: boolean }
    | { readonly kind: 'record' | 'records' | 'field'; readonly fields: readonly string[] }
    /** The operands are a set (for LET, a value) for each pattern, and then the body. LAMBDA has only the body. */
    | { readonly kind: 'binder'; readonly form: BinderForm; readonly patterns: readonly Pattern[] }
    | { readonly kind: 'set' | 'tuple' | 'apply' | 'except' | 'functions' | 'if' | 'case' | 'prime' }
    /** The operands are an action and its subscript. */
    | { readonly kind: 'box' | 'angle' | 'WF' | 'SF' }
  );

export type TlaOf<K extends Tla['kind']> = Tla & { readonly kind: K };

export const text = (word: string, ...operands: Tla[]): Tla => ({ kind: 'text', text: word, operands });
export const ref = (identifier: Identifier, ...operands: Tla[]): Tla => ({
  kind: 'name',
  identifier,
  operands,
});
export const infix = (left: Tla, operator: string, right: Tla): Tla => ({
  kind: 'infix',
  operator,
  operands: [left, right],
});
export const prefix = (operator: string, operand: Tla): Tla => ({
  kind: 'prefix',
  operator,
  operands: [operand],
});
export const set = (operands: readonly Tla[]): Tla => ({ kind: 'set', operands });
export const tuple = (operands: readonly Tla[]): Tla => ({ kind: 'tuple', operands });
export const apply = (fn: Tla, key: Tla): Tla => ({ kind: 'apply', operands: [fn, key] });
export const prime = (operand: Tla): Tla => ({ kind: 'prime', operands: [operand] });
export const domain = (fn: Tla): Tla => prefix('DOMAIN', fn);
export const field = (record: Tla, name: string): Tla => ({
  kind: 'field',
  fields: [name],
  operands: [record],
});
export const record = (fields: readonly string[], operands: readonly Tla[]): Tla => ({
  kind: 'record',
  fields,
  operands,
});
export const conditional = (condition: Tla, then: Tla, otherwise: Tla): Tla => ({
  kind: 'if',
  operands: [condition, then, otherwise],
});

export const TRUE = text('TRUE');
export const FALSE = text('FALSE');

export const isText = (node: Tla, word: string): boolean => node.kind === 'text' && node.text === word;
export const isInfix = (
  node: Tla,
  ...operators: string[]
): node is Tla & { kind: 'infix'; operator: string } =>
  node.kind === 'infix' && operators.includes(node.operator);
export const isSingleton = (node: Tla): boolean => node.kind === 'set' && node.operands.length === 1;

/** The value where the condition holds. Elsewhere it has none, and TLC reports an error. */
export const onlyIf = (condition: Tla, value: Tla): Tla =>
  isText(condition, 'TRUE') ? value : { kind: 'case', operands: [condition, value] };

export function integer(value: bigint | number): Tla {
  // TLC reads the digits before the sign, and its integers end at 2^31 - 1.
  if (BigInt(value) === -(2n ** 31n)) return infix(integer(BigInt(value) + 1n), '-', text('1'));
  return value < 0 ? prefix('-', text(String(-value))) : text(String(value));
}

export function integerOf(node: Tla): number | undefined {
  if (node.kind === 'text') return /^\d+$/.test(node.text) ? Number(node.text) : undefined;
  const magnitude = node.kind === 'prefix' && node.operator === '-' ? integerOf(node.operands[0]) : undefined;
  return magnitude && -magnitude;
}

const ESCAPES = new Map(Object.entries({ '\n': 'n', '\r': 'r', '\t': 't', '\f': 'f' }));

export const string = (value: string): Tla =>
  text(`"${value.replace(/["\\\n\r\t\f]/g, (character) => `\\${ESCAPES.get(character) ?? character}`)}"`);

function junction(operator: '/\\' | '\\/', all: readonly Tla[], tall: boolean): Tla {
  const neutral = operator === '/\\' ? 'TRUE' : 'FALSE';
  const operands = all
    .flatMap((node) => (node.kind === 'junction' && node.operator === operator ? node.operands : [node]))
    .filter((node) => !isText(node, neutral));
  return operands.length > 1
    ? { kind: 'junction', operator, operands, tall }
    : (operands[0] ?? (operator === '/\\' ? TRUE : FALSE));
}

export const and = (operands: readonly Tla[], tall = false): Tla => junction('/\\', operands, tall);
export const or = (operands: readonly Tla[], tall = false): Tla => junction('\\/', operands, tall);

export function implies(premise: Tla, conclusion: Tla): Tla {
  if (isText(premise, 'TRUE')) return conclusion;
  return isText(conclusion, 'FALSE') ? not(premise) : infix(premise, '=>', conclusion);
}

const OPPOSITES = new Map(Object.entries({ '=': '#', '#': '=', '\\in': '\\notin', '\\notin': '\\in' }));

export function not(node: Tla): Tla {
  if (isText(node, 'TRUE') || isText(node, 'FALSE')) return isText(node, 'TRUE') ? FALSE : TRUE;
  if (node.kind === 'prefix' && node.operator === '~') return node.operands[0];
  const opposite = node.kind === 'infix' && OPPOSITES.get(node.operator);
  return opposite ? infix(node.operands[0], opposite, node.operands[1]) : prefix('~', node);
}

export const binder = (form: BinderForm, pattern: Pattern, range: Tla, body: Tla): Tla => ({
  kind: 'binder',
  form,
  patterns: [pattern],
  operands: [range, body],
});

/** A binder over one new name. */
export function over(form: BinderForm, hint: string, range: Tla, body: (bound: Tla) => Tla): Tla {
  const bound = { hint };
  return binder(form, [bound], range, body(ref(bound)));
}

export const lambda = (parameters: readonly Identifier[], body: Tla): Tla => ({
  kind: 'binder',
  form: 'LAMBDA',
  patterns: parameters.map((parameter) => [parameter]),
  operands: [body],
});

export const patternValue = (pattern: Pattern): Tla =>
  pattern.length === 1 ? ref(pattern[0]) : tuple(pattern.map((identifier) => ref(identifier)));
