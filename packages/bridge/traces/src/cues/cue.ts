import type { Expr, Operation, Span } from '@viab/ir';
import type { Move, Stepper } from '../stepper.js';

/** What a trace demands of one step of the model. */
export interface Cue {
  /** The trace's name for the step. */
  readonly title?: string;
  readonly span?: Span;
  /** The only operation to try. Its guard may be narrowed to the recorded parameters. */
  readonly operation?: Operation;
  /** For the initial state: the recorded constants, so that the other solutions need not be listed. */
  readonly pins?: readonly Expr[];
  /** Constants whose recorded value is a formula. */
  readonly uncompared?: readonly string[];
  /** Whether the move is of the recorded operation; one that is not is no candidate. */
  admits?(move: Move): boolean;
  /** Whether the move fits what the trace merely hints at; such moves are tried first. */
  prefers?(move: Move): boolean;
  /** How the move departs from the trace, a sentence for each point. */
  differences(move: Move, stepper: Stepper): string[];
}

const brief = (text: string): string => (text.length > 200 ? `${text.slice(0, 199)}…` : text);

export const differs = (name: string, recorded: string, actual: string | undefined): string =>
  actual === undefined
    ? `the model has no ${name}`
    : `${name} is ${brief(recorded)} in the trace but ${brief(actual)} in the model`;
