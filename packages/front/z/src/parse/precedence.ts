import { joinSpans, type Span } from '@viab/ir';
import type { Formula } from './ast.js';

/** Builds a formula from the operands on its left and right; those between its words it has already. */
export interface Operator {
  readonly text: string;
  readonly span: Span;
  /** Higher binds tighter. */
  readonly level: number;
  readonly grouping: 'left' | 'right' | 'chain' | 'list';
  readonly build: (operands: readonly Formula[], span: Span) => Formula;
}

export type Piece =
  | { readonly kind: 'operand'; readonly formula: Formula }
  | ({ readonly kind: 'prefix' | 'infix' | 'postfix' } & Operator);

export const BINDER_LEVEL = 0;
export const RELATION_LEVEL = 20;
/** An infix function or generic has this plus its precedence. */
export const FUNCTION_LEVEL = 100;
export const PREFIX_LEVEL = 1e9;

const LOGIC = {
  '\\iff': 10,
  '\\implies': 11,
  '\\lor': 12,
  '\\land': 13,
  '\\lnot': 14,
  '/': 15,
  '=': RELATION_LEVEL,
  '\\in': RELATION_LEVEL,
  '\\IF': 21,
  '\\pre': 26,
  '\\power': PREFIX_LEVEL,
};

/** The two dialects put the schema operators on opposite sides of the logical ones. */
export const CORE_LEVELS = {
  spivey: new Map(Object.entries({ ...LOGIC, '\\pipe': 1, '\\semi': 2, '\\hide': 3, '\\project': 4 })),
  iso: new Map(Object.entries({ ...LOGIC, '\\semi': 22, '\\pipe': 23, '\\hide': 24, '\\project': 25 })),
};

/** Precedence climbing. A `list` operator takes all its operands at once, and `a < b < c` is a `chain`. */
export function climb(pieces: readonly Piece[]): Formula {
  let at = 0;
  const around = (first: { span: Span }, last: { span: Span }): Span => joinSpans(first.span, last.span);

  function above(floor: number): Formula {
    const first = pieces[at++];
    let left: Formula;
    if (first.kind === 'operand') left = first.formula;
    else {
      const operand = above(first.level);
      left = first.build([operand], around(first, operand));
    }
    for (let next = pieces[at]; next && next.kind !== 'operand' && next.level > floor; next = pieces[at]) {
      if (next.kind === 'postfix') {
        at++;
        left = next.build([left], around(left, next));
      } else left = run(left, next);
    }
    return left;
  }

  function run(left: Formula, first: Operator): Formula {
    const [operands, operators] = [[left], [] as Operator[]];
    const continues = (next: Piece | undefined): boolean =>
      next?.kind === 'infix' &&
      next.level === first.level &&
      (first.grouping === 'chain' || (first.grouping === 'list' && next.text === first.text));
    do {
      operators.push(pieces[at++] as Operator);
      operands.push(above(first.grouping === 'right' ? first.level - 0.5 : first.level));
    } while (continues(pieces[at]));
    const span = around(left, operands[operands.length - 1]);
    if (first.grouping !== 'chain' || operators.length === 1) return first.build(operands, span);
    const links = operators.map(({ build }, i) =>
      build(operands.slice(i, i + 2), around(operands[i], operands[i + 1])),
    );
    return { kind: 'and', operands: links, span };
  }

  return above(-1);
}
