import {
  IllDefined,
  Refusal,
  Undecided,
  freeNames,
  isOperator,
  someNode,
  type Expr,
  type GivenSet,
  type Value,
} from '@viab/ir';
import { Evaluator, type Signature } from '@viab/values';
import { namesIn } from '../types/inference.js';

/** Evaluates what the equations among the properties make constant, before all deferred sets have a size. */
export class Folder {
  private readonly evaluator: Evaluator;
  private readonly sets: ReadonlyMap<string, GivenSet>;

  constructor(
    signature: Signature,
    private readonly facts: readonly Expr[],
  ) {
    this.evaluator = new Evaluator(signature);
    this.sets = new Map(signature.sets.map((set) => [set.name, set]));
  }

  integer(e: Expr): bigint | undefined {
    const value = this.value(e, []);
    return typeof value === 'bigint' ? value : undefined;
  }

  private value(e: Expr, open: readonly string[]): Value | undefined {
    const needsSize = (node: Expr): boolean =>
      node.kind === 'call' || namesIn(node.type).some((name) => this.sets.get(name)?.elements.length === 0);
    if (someNode(e, needsSize)) return undefined;
    const constants = new Map<string, Value>();
    for (const name of freeNames(e)) {
      const value = open.includes(name) ? undefined : this.constant(name, [...open, name]);
      if (value === undefined) return undefined;
      constants.set(name, value);
    }
    try {
      return this.evaluator.evaluate(e, constants);
    } catch (cause) {
      if (cause instanceof IllDefined || cause instanceof Undecided || cause instanceof Refusal)
        return undefined;
      throw cause;
    }
  }

  private constant(name: string, open: readonly string[]): Value | undefined {
    for (const fact of this.facts) {
      if (!isOperator(fact, 'equal')) continue;
      const side = fact.args.findIndex((arg) => arg.kind === 'name' && arg.name === name);
      const value = side < 0 ? undefined : this.value(fact.args[1 - side], open);
      if (value !== undefined) return value;
    }
    return undefined;
  }
}
