import { excerpt, warning, type Diagnostic } from '@viab/ir';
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

/** The joins, intersections and comparisons of the main module whose types show them to be pointless. */
export function warningsOf({ main, sigs, facts, commands }: Specification): Diagnostic[] {
  const found = new Map<number, Diagnostic>();
  const visit = (term: Term | undefined): void => {
    if (!term) return;
    const message = term.span.source === main.file.span.source && vacuity(term);
    if (message) found.set(term.span.start, warning('A024', message, term.span));
    subterms(term).forEach(visit);
  };
  [...sigs.map(({ fact }) => fact), ...[...facts, ...main.routines].map(({ body }) => body), ...commands.map(({ goal }) => goal)].forEach(visit);
  return [...found].sort(([a], [b]) => a - b).map(([, diagnostic]) => diagnostic);
}
