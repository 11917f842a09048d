// A constant defined as an infinite or huge set, or by recursion, cannot be stored: it becomes a definition.
import {
  conjuncts,
  freeNames,
  isOperator,
  mapSubstitution,
  someNode,
  substitute,
  type Definition,
  type Expr,
  type Model,
  type Substitution,
} from '@viab/ir';
import { Analysis } from './analysis.js';
import { guessInteger } from './sizes.js';

export interface Prepared {
  /** Its constants, assumptions, definitions, initialisation and operations are rewritten; its properties are not. */
  readonly model: Model;
  /** Rewrites any other formula. */
  readonly rewrite: (e: Expr) => Expr;
  /** The values of integer constants that an equation gives. */
  readonly hints: ReadonlyMap<string, number>;
}

interface Equation {
  readonly conjunct: Expr;
  readonly value: Expr;
}

export function defineSymbolicConstants(source: Model): Prepared {
  const assumed = source.assumptions.flatMap(({ predicate }) => conjuncts(predicate));
  const equations = equationsOf(source, assumed);
  const hints = new Map<string, number>();
  const symbolic = new Map([...equations].filter(([name]) => isRecursive(name, equations)));

  for (;;) {
    const calls = new Map(
      source.constants
        .filter(({ name }) => symbolic.has(name))
        .map((constant): [string, Expr] => [constant.name, { ...constant, kind: 'call', args: [] }]),
    );
    const rewrite = (e: Expr): Expr => (calls.size > 0 ? substitute(e, calls) : e);
    const own = [...symbolic].map(([name, { value }]): Definition => ({
      name,
      span: value.span,
      parameters: [],
      body: value,
    }));
    const definitions = [...source.definitions, ...own].map((definition) => ({
      ...definition,
      body: rewrite(definition.body),
    }));
    const analysis = new Analysis({ ...source, definitions }, hints);

    const known = symbolic.size + hints.size;
    for (const [name, equation] of equations) {
      const value =
        equation.value.type.kind === 'integer' ? guessInteger(analysis, equation.value) : undefined;
      if (value !== undefined) hints.set(name, value);
      if (!symbolic.has(name) && analysis.isHuge(rewrite(equation.value))) symbolic.set(name, equation);
    }
    if (symbolic.size + hints.size > known) continue;

    const used = new Set([...symbolic.values()].map(({ conjunct }) => conjunct));
    const deep = (s: Substitution): Substitution => (calls.size > 0 ? mapSubstitution(s, rewrite, deep) : s);
    const model: Model = {
      ...source,
      definitions,
      constants: source.constants.filter(({ name }) => !symbolic.has(name)),
      assumptions: source.assumptions.flatMap(({ name, predicate }) =>
        conjuncts(predicate).flatMap((conjunct) =>
          used.has(conjunct) ? [] : [{ name, predicate: rewrite(conjunct) }],
        ),
      ),
      initialisation: deep(source.initialisation),
      operations: source.operations.map((operation) => ({
        ...operation,
        guard: rewrite(operation.guard),
        body: deep(operation.body),
      })),
    };
    return { model, rewrite, hints };
  }
}

/** The first equation for each constant, except those that would only define two constants by each other. */
function equationsOf(model: Model, assumed: readonly Expr[]): Map<string, Equation> {
  const constants = new Set(model.constants.map(({ name }) => name));
  const equations = new Map<string, Equation>();
  for (const conjunct of assumed) {
    if (!isOperator(conjunct, 'equal')) continue;
    const sides = [conjunct.args, conjunct.args.toReversed()];
    for (const [left, value] of sides) {
      if (left.kind !== 'name' || !constants.has(left.name) || equations.has(left.name)) continue;
      equations.set(left.name, { conjunct, value });
      if (!dependsOn(left.name, left.name, equations) || isRecursive(left.name, equations)) break;
      equations.delete(left.name);
    }
  }
  return equations;
}

function dependsOn(
  name: string,
  target: string,
  equations: ReadonlyMap<string, Equation>,
  follows: (value: Expr, name: string) => boolean = () => true,
): boolean {
  const reached = new Set([name]);
  for (const from of reached) {
    const value = equations.get(from)?.value;
    for (const next of value ? freeNames(value) : []) {
      if (!follows(value!, next)) continue;
      if (next === target) return true;
      reached.add(next);
    }
  }
  return false;
}

/** Whether the constant is defined by using itself at single arguments, directly or through others. */
function isRecursive(name: string, equations: ReadonlyMap<string, Equation>): boolean {
  const usesPointwise = (value: Expr, used: string): boolean =>
    someNode(value, (node) => node.kind === 'binder') &&
    someNode(value, (node) => {
      const operand = isOperator(node, 'apply', 'image')
        ? node.args[0]
        : isOperator(node, 'member', 'notMember')
          ? node.args[1]
          : undefined;
      return operand?.kind === 'name' && operand.name === used;
    });
  return dependsOn(name, name, equations, usesPointwise);
}
