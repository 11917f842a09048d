import { excerpt, warning, type Diagnostic, type Span } from '@viab/ir';
import { subterms, type Specification, type Term } from '../resolve/entities.js';
import { isEmpty, overlaps, showType } from './relational.js';

function vacuity(term: Term): string | undefined {
  if (term.kind !== 'operator' || term.args.some(({ type }) => !type || isEmpty(type))) return undefined;
  const { operator, args, span } = term;
  const sides = (): string => args.map(({ type }) => showType(type)).join(' and ');
  if ((operator === '=' || operator === 'in') && !overlaps(args[0].type!, args[1].type!))
    return `the two sides never share a tuple, as they lie in ${sides()}`;
  if ((operator === '.' || operator === '&') && isEmpty(term.type!))
    return `\`${excerpt(span, 40)}\` is always empty, as its operands lie in ${sides()}`;
  return undefined;
}

/** The joins, intersections and comparisons of the main module whose types show them to be pointless, and lost multiplicities. */
export function warningsOf({ main, sigs, facts, commands }: Specification): Diagnostic[] {
  const found = new Map<number, Diagnostic>();
  const visit = (term: Term | undefined, owner?: Span): void => {
    if (!term) return;
    const message = term.span.source === main.file.span.source && vacuity(term);
    if (message) found.set(term.span.start, warning('A024', message, term.span));
    if (term.lostMultiplicity) {
      const span = owner ?? term.lostMultiplicity;
      found.set(
        span.start,
        warning(
          'A025',
          'as in Alloy 6.2, a multiplicity that comes out of a macro or braces is ignored',
          span,
          'write it out in place',
        ),
      );
    }
    for (const inner of subterms(term)) visit(inner, owner);
  };
  [
    ...sigs.map(({ fact }) => fact),
    ...[...facts, ...main.routines].map(({ body }) => body),
    ...commands.map(({ goal }) => goal),
  ].forEach((term) => visit(term));
  for (const { bound, span } of sigs.flatMap(({ fields }) => fields)) visit(bound, span);
  return [...found].sort(([a], [b]) => a - b).map(([, diagnostic]) => diagnostic);
}
