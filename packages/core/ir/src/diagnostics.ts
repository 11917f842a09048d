import type { Span } from './source.js';

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  /** A letter for the part that reports and three digits; docs/errors.md lists them. */
  readonly code: string;
  readonly message: string;
  readonly span?: Span;
  /** The way out. */
  readonly help?: string;
  /** Other places that bear on it. */
  readonly related?: readonly { readonly message: string; readonly span: Span }[];
}

/** Bad or unsupported input. Any other exception is a fault in viab. */
export class Refusal extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join('\n'));
    this.name = 'Refusal';
  }
}

export function error(code: string, message: string, span?: Span, help?: string): Diagnostic {
  return { severity: 'error', code, message, span, help };
}

export function warning(code: string, message: string, span?: Span, help?: string): Diagnostic {
  return { severity: 'warning', code, message, span, help };
}

export function refuse(code: string, message: string, span?: Span, help?: string): never {
  throw new Refusal([error(code, message, span, help)]);
}

/** A formula was evaluated outside its domain, such as `1 / 0`. */
export class IllDefined extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
    this.name = 'IllDefined';
  }
}

/** An `assert` substitution, or a loop's invariant or variant, did not hold. */
export class AssertionFailed extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
    this.name = 'AssertionFailed';
  }
}

/** A formula has a value, but finding it would take an infinite or oversized enumeration. */
export class Undecided extends Error {
  constructor(
    message: string,
    readonly span: Span,
    readonly help?: string,
  ) {
    super(message);
    this.name = 'Undecided';
  }
}
