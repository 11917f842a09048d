import { textOf, type Span } from '@viab/ir';
import type { Part } from '../parse/ast.js';
import { isPrimitive, primitive, subterms, type Local, type Term } from './terms.js';

const bind = (parameters: readonly Local[], args: readonly Term[], body: Term): Term =>
  parameters.length === 0 ? body : { kind: 'let', frame: Symbol(), parameters, args, body, span: body.span };

/** `a /\ b /\ c` has two operands, where a list has one for each bullet. */
function operandsOf(term: Term): readonly Term[] | undefined {
  if (
    isPrimitive(term, 'and', 'or') &&
    term.args.length > 2 &&
    /^[(\s]*$/.test(term.span.source.text.slice(term.span.start, term.args[0].span.start))
  ) {
    return [primitive(term.name, term.args.slice(0, -1), term.span), term.args.at(-1)!];
  }
  if (term.kind === 'binder') return subterms(term).slice(0, -1);
  if (isPrimitive(term, 'if') && !/^[(\s]*IF/.test(textOf(term.span))) return undefined;
  return term.kind === 'call' || term.kind === 'primitive' || term.kind === 'enabled'
    ? subterms(term)
    : undefined;
}

/** `Op!:`, `Op!2` and `Op!(x)`: the body of a definition, an operand, and the body of a quantifier. */
export function subexpression(
  whole: Term,
  selectors: readonly Part[],
  argumentsOf: (part: Part) => Term[],
  span: Span,
): Term {
  const unsupported: Term = { kind: 'unsupported', what: 'naming this subexpression', span };
  const select = (term: Term, [part, ...rest]: readonly Part[]): Term => {
    if (!part) return term;
    const { text } = part.name;
    if (text === ':') return select(term, rest);
    if (term.kind === 'let' && text === '1') return { ...term, body: select(term.body, rest) };
    if (term.kind === 'binder' && text === '(') {
      const locals = term.bounds.flatMap((bound) => bound.locals);
      return locals.length === part.args.length
        ? bind(locals, argumentsOf(part), select(term.body, rest))
        : unsupported;
    }
    const position = text === '<<' ? 1 : text === '>>' ? 2 : Number(text);
    const operand = operandsOf(term)?.[position - 1];
    return operand ? select(operand, rest) : unsupported;
  };
  if (whole.kind !== 'call' || !whole.operator.body) return unsupported;
  return bind(whole.operator.parameters, whole.args, select(whole.operator.body, selectors));
}
