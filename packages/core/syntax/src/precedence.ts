export interface Binding {
  /** Higher binds tighter. */
  readonly precedence: number;
  readonly rightAssociative?: boolean;
}

/** Builds the tree of `operands[0] operators[0] operands[1] …`, without recursion. */
export function foldOperators<T, O>(
  operands: readonly T[],
  operators: readonly O[],
  bindingOf: (operator: O) => Binding,
  combine: (operator: O, left: T, right: T) => T,
): T {
  const values = [operands[0]];
  const waiting: O[] = [];
  const reduce = (): void => {
    const [left, right] = values.splice(-2);
    values.push(combine(waiting.pop()!, left, right));
  };
  operators.forEach((operator, i) => {
    const { precedence, rightAssociative } = bindingOf(operator);
    while (waiting.length > 0) {
      const before = bindingOf(waiting[waiting.length - 1]).precedence;
      if (before < precedence || (before === precedence && rightAssociative)) break;
      reduce();
    }
    waiting.push(operator);
    values.push(operands[i + 1]);
  });
  while (waiting.length > 0) reduce();
  return values[0];
}
