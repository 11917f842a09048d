// What the main machine's DEFINITIONS say about the check: its goal, scope, temporal properties and so on.
import {
  refuse,
  textOf,
  type Expr,
  type Fairness,
  type Model,
  type PathSemantics,
  type ReadOptions,
  type Span,
  type TemporalProperty,
} from '@viab/ir';
import type { Definition } from '../parse/ast.js';
import { saysTrue } from '../parse/definitions.js';
import { unescape } from '../parse/spellings.js';
import { parseAutomaton, parseTemporal } from '../parse/temporal.js';
import { wholeOf } from '../parse/tokens.js';
import type { Scope } from '../resolve/scope.js';
import { relationOf, setOf, unknown } from '../types/inference.js';
import { bodyOf, unfoldGroups } from './definitions.js';
import { check, expression, predicate } from './formulas.js';
import type { Lower } from './frame.js';
import { checkAutomaton, checkLogic, checkTemporal, fairnessIn } from './temporal.js';

type Features = Pick<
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
  | 'onRequest'
  | 'question'
>;

const PATHS: readonly PathSemantics[] = ['finite', 'extended', 'stuttering'];

const KNOWN =
  /^VIAB_((MAY_STOP|STEP_SCOPE|VIEW|PATHS|NON_PROGRESS|QUESTION|EXPECT|PARTIAL)$|SYMMETRY|NEVER|(OPTIONAL_)?FAIRNESS)/;

const nameOf = ({ label, name }: Definition): string => label ?? name.text;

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
  const conditions = (definition: Definition): Lower<Fairness[]> => {
    const formula = checkTemporal(parseTemporal(stringOf(definition, scope), true), scope);
    return (frame) => fairnessIn(formula(frame));
  };
  const fairness = each(/^VIAB_FAIRNESS/, conditions);
  const optionalFairness = each(/^VIAB_OPTIONAL_FAIRNESS/, conditions);
  const [nonProgress] = each(/^VIAB_NON_PROGRESS$/, (definition) => checkStated(definition, scope));
  const [paths = 'finite'] = each(/^VIAB_PATHS$/, (definition) => oneOf(PATHS, definition, scope));
  const [asked] = each(/^VIAB_QUESTION$/, (definition) => unescape(textOf(stringOf(definition, scope))));
  const [expected] = each(/^VIAB_EXPECT$/, (definition) =>
    oneOf(['sat', 'unsat'] as const, definition, scope),
  );
  const [partial] = each(/^VIAB_PARTIAL$/, (definition) => saysTrue(definition));
  each(/^VIAB_/, ({ name: { text, span } }) => {
    if (!KNOWN.test(text))
      refuse(
        'B040',
        `${text} is not a definition that viab knows`,
        span,
        'names that start with VIAB_ are reserved',
      );
    if (asked === undefined && /^VIAB_(EXPECT|PARTIAL)$/.test(text))
      refuse('B040', `${text} needs VIAB_QUESTION`, span);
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
  // ProB loads a machine whatever its formulas say, so a fault in one stops only a check of that one.
  const stated = (): Lower<TemporalProperty>[] =>
    each(/^(ASSERT_[LC]TL|VIAB_NEVER)/, (definition) => {
      const unneeded = options.lintOnly || (options.property ?? nameOf(definition)) !== nameOf(definition);
      return unneeded
        ? report.tolerate(() => checkStated(definition, scope))
        : checkStated(definition, scope);
    });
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
    fairness: fairness.flatMap((some) => some(frame)),
    onRequest:
      optionalFairness.length > 0 || nonProgress
        ? {
            fairness:
              optionalFairness.length > 0 ? optionalFairness.flatMap((some) => some(frame)) : undefined,
            nonProgress: nonProgress?.(frame),
          }
        : undefined,
    question: asked === undefined ? undefined : { name: asked, expected, partial },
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

function oneOf<T extends string>(words: readonly T[], definition: Definition, scope: Scope): T {
  const text = stringOf(definition, scope);
  return (
    words.find((word) => word === textOf(text)) ??
    refuse('B040', `${definition.name.text} is one of ${words.join(', ')}`, text)
  );
}

function checkStated(definition: Definition, scope: Scope): Lower<TemporalProperty> {
  const { text, span } = definition.name;
  const name = nameOf(definition);
  const literal = stringOf(definition, scope);
  if (!text.startsWith('VIAB_NEVER'))
    return checkProperty(name, text.startsWith('ASSERT_CTL') ? 'ctl' : 'ltl', literal, true, scope);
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
