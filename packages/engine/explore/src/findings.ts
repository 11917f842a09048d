import { OutOfRoom } from '@viab/compile';
import {
  AssertionFailed,
  IllDefined,
  Undecided,
  error,
  excerpt,
  warning,
  type Claim,
  type Diagnostic,
  type Span,
  type Verdict,
} from '@viab/ir';
import { Interrupted } from './interrupt.js';

/** Ends a search with a definite verdict. */
export class Finding {
  constructor(
    readonly verdict: Verdict,
    readonly diagnostic: Diagnostic,
    readonly violated?: string,
  ) {}
}

const CLAIMS = {
  invariant: { code: 'C010', noun: 'invariant' },
  assertion: { code: 'C011', noun: 'assertion' },
  temporal: { code: 'C016', noun: 'property' },
} as const;

export type ClaimKind = keyof typeof CLAIMS;

const falsity = (span: Span): string => (excerpt(span) ? `: \`${excerpt(span)}\` is false` : '');

export function brokenClaim(kind: ClaimKind, { name, predicate: { span } }: Claim): Finding {
  const { code, noun } = CLAIMS[kind];
  return new Finding(
    kind,
    error(code, `the ${noun}${name ? ` ${name}` : ''} is violated${falsity(span)}`, span),
    name,
  );
}

export const deadlock = (): Finding =>
  new Finding('deadlock', error('C012', 'deadlock: no step is possible in the last state'));

export const goalReached = (span: Span): Finding =>
  new Finding('goal', { severity: 'note', code: 'C013', message: 'the goal holds in the last state', span });

export const unsatisfiable = (span: Span): Finding =>
  new Finding(
    'assumption',
    error(
      'C014',
      `the assumptions cannot be satisfied${excerpt(span) ? `: no solution gets past \`${excerpt(span)}\`` : ''}`,
      span,
    ),
  );

export const noInitialState = (span: Span): Diagnostic =>
  warning(
    'C017',
    'the model has no initial state, so nothing was checked',
    span,
    'see that the initialisation can be satisfied',
  );

export const leftOut = ({ message, span, help }: Undecided): Diagnostic =>
  warning('C020', message, span, help);

export const stoppedEarly = (reason: string): Diagnostic =>
  warning('C021', `the search did not finish: ${reason}`);

/** What an exception means for a search; it is thrown on if it means nothing. */
export function interpret(cause: unknown): Finding | Diagnostic {
  if (cause instanceof Finding) return cause;
  if (cause instanceof IllDefined)
    return new Finding('well-definedness', error('C015', cause.message, cause.span));
  if (cause instanceof AssertionFailed)
    return new Finding('assertion', error('C011', cause.message, cause.span));
  if (cause instanceof Undecided) return leftOut(cause);
  if (cause instanceof Interrupted || cause instanceof OutOfRoom) return stoppedEarly(cause.message);
  throw cause;
}
