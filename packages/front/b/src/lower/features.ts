// What the main machine's DEFINITIONS say about the check: its goal, scope, temporal properties and so on.
import {
  refuse,
  textOf,
  type Expr,
  type Model,
  type PathSemantics,
  type ReadOptions,
  type Span,
  type TemporalProperty,
} from '@viab/ir';
import type { Definition } from '../parse/ast.js';
import { parseAutomaton, parseTemporal } from '../parse/temporal.js';
import { wholeOf } from '../parse/tokens.js';
import type { Scope } from '../resolve/scope.js';
import { relationOf, setOf, unknown } from '../types/inference.js';
import { bodyOf, unfoldGroups } from './definitions.js';
import { check, expression, predicate } from './formulas.js';
import type { Lower } from './frame.js';
import { checkAutomaton, checkLogic, checkTemporal, fairnessIn } from './temporal.js';

export type Features = Pick<
  Model,
  | 'goal'
  | 'mayStop'
  | 'stateConstraint'
  | 'stepConstraint'
  | 'stateIdentity'
  | 'symmetries'
  | 'temporal'
  | 'fairness'
  | 'paths'
>;

const PATHS: readonly PathSemantics[] = ['finite', 'extended', 'stuttering'];

export function checkFeatures(scope: Scope, options: ReadOptions): Lower<Features> {
  const { report } = scope.project;
  const each = <T>(pattern: RegExp, read: (definition: Definition) => T): NonNullable<T>[] =>
    [...scope.namespace.definitions.values()]
      .filter(({ name, parameters }) => pattern.test(name.text) && parameters.length === 0)
      .flatMap((definition) => report.attempt(() => read(definition)) ?? []) as NonNullable<T>[];

  const [goal] = each(/^GOAL$/, (definition) => conventionalPredicate(definition, scope));
  const [stateConstraint] = each(/^SCOPE$/, (definition) => conventionalPredicate(definition, scope));
  const [mayStop] = each(/^VIAB_MAY_STOP$/, ({ name }) => predicate(name, scope).lower);
  const [stepConstraint] = each(
    /^VIAB_STEP_SCOPE$/,
    ({ name }) => predicate(name, { ...scope, reads: 'step' }).lower,
  );
  const [stateIdentity] = each(/^VIAB_VIEW$/, ({ name }) => expression(name, scope).lower);
  const symmetries = each(/^VIAB_SYMMETRY/, ({ name }) => checkSymmetry(name, scope));
  const fairness = each(/^VIAB_FAIRNESS/, (definition) =>
    checkTemporal(parseTemporal(stringOf(definition, scope), true), scope),
  );
  const [paths = 'finite'] = each(/^VIAB_PATHS$/, (definition) => {
    const text = stringOf(definition, scope);
    return (
      PATHS.find((kind) => kind === textOf(text)) ??
      refuse('B040', `VIAB_PATHS is one of ${PATHS.join(', ')}`, text)
    );
  });

  const given = (['ltl', 'ctl'] as const).flatMap((logic) =>
    (options[logic] ?? []).flatMap((text, i, all) => {
      const name = all.length > 1 ? `${logic}${i + 1}` : logic;
      return (
        report.attempt(() =>
          checkProperty(name, logic, wholeOf({ path: `--${logic}`, text }), false, scope),
        ) ?? []
      );
    }),
  );
  const stated = (): Lower<TemporalProperty>[] =>
    each(/^(ASSERT_[LC]TL|VIAB_NEVER)/, (definition) => checkStated(definition, scope));
  const temporal =
    options.ltl?.length || options.ctl?.length
      ? given
      : options.selection?.temporal === false
        ? []
        : stated();

  return (frame) => ({
    goal: goal?.(frame),
    stateConstraint: stateConstraint?.(frame),
    mayStop: mayStop?.(frame),
    stepConstraint: stepConstraint?.(frame),
    stateIdentity: stateIdentity?.(frame),
    symmetries: symmetries.map((symmetry) => symmetry(frame)),
    fairness: fairness.flatMap((formula) => fairnessIn(formula(frame))),
    temporal: temporal.map((property) => property(frame)),
    paths,
  });
}

/** A machine that was not written for ProB may use these names for something else. */
function conventionalPredicate(definition: Definition, scope: Scope): Lower<Expr> | undefined {
  const typed = definition.formula() && check(definition.name, scope);
  if (typed && typed.sort !== 'expression') return typed.lower;
  const { text, span } = definition.name;
  scope.project.report.warn('B065', `${text} is not a predicate, so it has no part in the check`, span);
  return undefined;
}

function checkSymmetry(name: Definition['name'], scope: Scope): Lower<Expr> {
  const member = unknown();
  return expression(name, { ...scope, reads: 'nothing' }, setOf(relationOf(member, member))).lower;
}

function stringOf(definition: Definition, scope: Scope): Span {
  const [body] = unfoldGroups(bodyOf(definition, definition.name.span), scope);
  return body.kind === 'string'
    ? body.literal
    : refuse('B040', `${definition.name.text} must be a string`, body.span, 'put it in double quotes');
}

function checkStated(definition: Definition, scope: Scope): Lower<TemporalProperty> {
  const { text, span } = definition.name;
  const name = definition.label ?? text;
  const literal = stringOf(definition, scope);
  if (text.startsWith('ASSERT'))
    return checkProperty(name, text.startsWith('ASSERT_LTL') ? 'ltl' : 'ctl', literal, true, scope);
  const automaton = checkAutomaton(parseAutomaton(literal), scope);
  return (frame) => ({ name, span, logic: 'never', automaton: automaton(frame) });
}

function checkProperty(
  name: string,
  logic: 'ltl' | 'ctl',
  span: Span,
  escapes: boolean,
  scope: Scope,
): Lower<TemporalProperty> {
  const parsed = parseTemporal(span, escapes);
  checkLogic(parsed, logic);
  const formula = checkTemporal(parsed, scope);
  return (frame) => ({ name, span, logic, formula: formula(frame) });
}
