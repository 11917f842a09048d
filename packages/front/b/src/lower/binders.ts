import {
  INTEGER,
  build,
  conjuncts,
  freeNames,
  isOperator,
  isTrue,
  refuse,
  type Binder,
  type Declaration,
  type Expr,
} from '@viab/ir';
import type { FormulaOf, Name } from '../parse/ast.js';
import type { Entity, Local } from '../resolve/entities.js';
import { local } from '../resolve/operations.js';
import { definitionNamed, expectType, throughArguments, withLocals, type Scope } from '../resolve/scope.js';
import { relationOf, setOf, tupleOf, unknown } from '../types/inference.js';
import { unfoldList } from './definitions.js';
import { check, expression, predicate } from './formulas.js';
import { expressionOf, predicateOf, type Typed } from './frame.js';

/** Asks for the types of these to be inferred, and applies their `type` pragmas. */
export function noteDeclared(entities: readonly Entity[], scope: Scope): void {
  for (const entity of entities) {
    scope.project.declared.push(entity);
    const { declaredType } = entity.declaredAs;
    if (declaredType) expression(declaredType, scope, setOf(entity.type));
  }
}

/** A definition's parameter in a binder stands for the name passed to it; any other argument is hidden. */
export function declareLocals(names: readonly Name[], scope: Scope, writable = false): [Scope, Local[]] {
  let { expansion } = scope;
  const written = names.flatMap((name): [Name, Scope][] => {
    const listed = definitionNamed(name, scope)?.formula()?.kind === 'tuple';
    const found = listed ? unfoldList([name], scope) : [throughArguments(name, scope)];
    if (found.every(([each]) => each.kind === 'name')) return found as [Name, Scope][];
    expansion &&= { ...expansion, args: new Map([...expansion.args].filter(([key]) => key !== name.text)) };
    return [[name, scope]];
  });
  const entities = written.map(([name]) => local(name, writable));
  noteDeclared(entities, scope);
  const writtenIn = written.map(([name, where]) => (names.includes(name) ? where.expansion : undefined));
  return [withLocals({ ...scope, expansion }, entities, writtenIn), entities];
}

const FOLDS = new Map<string, Binder>([
  ['SIGMA', 'sum'],
  ['PI', 'product'],
  ['UNION', 'union'],
  ['INTER', 'intersection'],
]);

export function checkBinder(formula: FormulaOf<'binder'>, outer: Scope): Typed {
  const { symbol, span } = formula;
  const [scope, variables] = declareLocals(formula.variables, outer);
  const where = predicate(formula.where, scope);
  const body = formula.body && expression(formula.body, scope);
  const lowerWith =
    (make: (declarations: Declaration[], where: Expr, body?: Expr) => Expr): Typed['lower'] =>
    (frame) => {
      const [inner, declarations] = frame.bind(variables);
      return make(declarations, where.lower(inner), body?.lower(inner));
    };
  const as = (binder: Binder): Typed['lower'] =>
    lowerWith((bound, condition, value) =>
      build.binder(binder, bound, condition, value ?? build.tupleOf(bound), span),
    );

  if (symbol === '#')
    return predicateOf(
      span,
      lowerWith((bound, condition) => build.exists(bound, condition, span)),
    );
  if (symbol === '!')
    return predicateOf(
      span,
      lowerWith((bound, claim) => build.forall(bound, ...premiseAndConclusion(claim), span)),
    );
  const members = tupleOf(variables.map(({ type }) => type));
  if (symbol === '{') return expressionOf(setOf(body?.type ?? members), span, as('collect'));
  if (symbol === '%') return expressionOf(relationOf(members, body!.type), span, as('lambda'));
  const type = symbol === 'SIGMA' || symbol === 'PI' ? INTEGER : setOf(unknown());
  expectType(scope, body!, type);
  return expressionOf(type, span, as(FOLDS.get(symbol)!));
}

/** `P => (Q => R)` is `P & Q => R`, so that Q too can bound the variables. */
function premiseAndConclusion(claim: Expr): [Expr, Expr] {
  if (!isOperator(claim, 'implies')) return [build.boolean(true, claim.span), claim];
  const [premise, conclusion] = premiseAndConclusion(claim.args[1]);
  return [isTrue(premise) ? claim.args[0] : build.and([claim.args[0], premise]), conclusion];
}

export function checkLet(formula: FormulaOf<'let'>, outer: Scope): Typed {
  const [scope, variables] = declareLocals(formula.variables, outer);
  const where = predicate(formula.where, scope);
  const body = check(formula.body, scope);
  return {
    ...body,
    span: formula.span,
    lower(frame) {
      const [inner, declarations] = frame.bind(variables);
      return equationsOf(declarations, where.lower(inner)).reduceRight(
        (rest, [variable, value]) => build.letIn(variable, value, rest, formula.span),
        body.lower(inner),
      );
    },
  };
}

function equationsOf(variables: readonly Declaration[], where: Expr): [Declaration, Expr][] {
  const open = new Map(variables.map((variable) => [variable.name, variable]));
  const help = 'write LET x, y BE x = E & y = F IN … END, where F may use x';
  const equations = conjuncts(where).map((equation): [Declaration, Expr] => {
    const [left, value] = isOperator(equation, 'equal') ? equation.args : [];
    const variable = left?.kind === 'name' && open.get(left.name);
    if (!variable || [...freeNames(value)].some((name) => open.has(name))) {
      refuse('B002', 'this does not define the next name of the LET', equation.span, help);
    }
    open.delete(variable.name);
    return [variable, value];
  });
  for (const { name, span } of open.values())
    refuse('B002', `the LET gives \`${name}\` no value`, span, help);
  return equations;
}
