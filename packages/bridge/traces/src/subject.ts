import type { Expr, Model, Type, View } from '@viab/ir';

/** The model that a trace is replayed on or written for. */
export interface Subject {
  readonly model: Model;
  readonly view: View;
  /** The notation of the view's values, where it is one that other tools' traces use. */
  readonly notation?: 'b' | 'tla';
  /** Reads a B formula over the model's names. */
  readonly readExpression?: (text: string, model: Model, expected?: Type) => Expr;
}
