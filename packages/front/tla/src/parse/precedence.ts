import { Refusal, error, joinSpans, refuse, type Span } from '@viab/ir';
import type { Form, Name, Syntax } from './ast.js';
import { precedenceOf } from './operators.js';

/** An operator that still needs its last operand. */
type Waiting =
  | { readonly kind: 'prefix'; readonly name: Name }
  | { readonly kind: 'infix'; readonly name: Name; readonly operands: Syntax[] }
  /** IF, LET, a quantifier or a label, which reaches as far as it can. */
  | { readonly kind: 'open'; readonly finish: (body: Syntax) => Syntax }
  | { readonly kind: 'case'; readonly span: Span; readonly arms: [Syntax, Syntax][]; guard?: Syntax };

const FORMS: ReadonlyMap<string, Form> = new Map([
  ['/\\', 'and'],
  ['\\/', 'or'],
  ['\\X', 'product'],
]);

export const form = (name: Form, args: readonly Syntax[], span: Span): Syntax => ({
  kind: 'form',
  form: name,
  args,
  span,
});

export function applyOperator(name: Name, args: readonly Syntax[]): Syntax {
  const span = joinSpans(joinSpans(name.span, args[0].span), args[args.length - 1].span);
  const special = FORMS.get(name.text);
  return special ? form(special, args, span) : { kind: 'reference', parts: [{ name, args }], span };
}

/** Builds the tree of a formula from its operators and operands, given from left to right. */
export class FormulaBuilder {
  private readonly waiting: Waiting[] = [];
  private current!: Syntax;

  operand(operand: Syntax): void {
    this.current = operand;
  }

  prefix(name: Name): void {
    this.waiting.push({ kind: 'prefix', name });
  }

  open(finish: (body: Syntax) => Syntax): void {
    this.waiting.push({ kind: 'open', finish });
  }

  firstArm(guard: Syntax, span: Span): void {
    this.waiting.push({ kind: 'case', span, arms: [], guard });
  }

  /** With no guard for OTHER. */
  nextArm(guard: Syntax | undefined, span: Span): void {
    for (let top = this.waiting.at(-1); top; top = this.waiting.at(-1)) {
      if (top.kind === 'case' && top.guard) {
        top.arms.push([top.guard, this.current]);
        top.guard = guard;
        return;
      }
      this.reduce();
    }
    refuse('T002', '`[]` stands between two formulas outside a CASE', span);
  }

  infix(name: Name): void {
    const incoming = precedenceOf(name.text);
    for (let top = this.waiting.at(-1); top && 'name' in top; top = this.waiting.at(-1)) {
      const earlier = precedenceOf(top.name.text);
      if (earlier.high < incoming.low) break;
      if (top.kind === 'infix' && earlier.low <= incoming.high) {
        if (top.name.text !== name.text || !incoming.leftAssociative) conflict(top.name, name);
        if (FORMS.has(name.text)) return void top.operands.push(this.current);
      }
      this.reduce();
    }
    this.waiting.push({ kind: 'infix', name, operands: [this.current] });
  }

  finish(): Syntax {
    while (this.waiting.length > 0) this.reduce();
    return this.current;
  }

  private reduce(): void {
    const top = this.waiting.pop()!;
    const last = this.current;
    if (top.kind === 'open') this.current = top.finish(last);
    else if (top.kind === 'case') {
      const span = joinSpans(top.span, last.span);
      const otherwise = top.guard ? form('if', [top.guard, last, form('undefined', [], span)], span) : last;
      this.current = top.arms.reduceRight((rest, arm) => form('if', [...arm, rest], span), otherwise);
    } else this.current = applyOperator(top.name, top.kind === 'infix' ? [...top.operands, last] : [last]);
  }
}

function conflict(earlier: Name, later: Name): never {
  const help = [earlier, later].every(({ text }) => text === '/\\' || text === '\\/')
    ? 'if these are bullets, put those of one list in one column; otherwise add parentheses'
    : 'add parentheses';
  throw new Refusal([
    {
      ...error(
        'T003',
        `neither of \`${earlier.text}\` and \`${later.text}\` binds tighter`,
        later.span,
        help,
      ),
      related: [{ message: 'the other operator', span: earlier.span }],
    },
  ]);
}
