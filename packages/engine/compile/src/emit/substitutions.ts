import { choiceWithoutAliases } from '@viab/analysis';
import { isTrue, partsOf, type Expr, type Substitution, type SubstitutionOf } from '@viab/ir';
import { join } from './branches.js';
import type { Code, Scope } from './code.js';
import { test, word } from './expressions.js';
import { isSingle, search } from './plans.js';
import { quote, type Unit } from './unit.js';

/** A loop with no variant is given up after this many rounds. */
const MOST_ROUNDS = 1e7;
/** A loop that branches looks for states that it has seen only after this many, since most end sooner. */
const UNCHECKED_ROUNDS = 64;

export const noteCut = (site: number): string => `faults.cut(${site});`;

/** Whether it has at most one outcome. */
export function isDeterministic(unit: Unit, s: Substitution): boolean {
  if (s.kind === 'choice') return false;
  if (s.kind !== 'any') return partsOf(s).every((part) => isDeterministic(unit, part));
  const { variables, where, body } = choiceWithoutAliases(unit.analysis, s);
  return isSingle(unit.analysis.plan(variables, where, { prune: true }).steps) && isDeterministic(unit, body);
}

/** Writes the substitution, so that what follows runs for each outcome; gives the scope there. */
export function run(unit: Unit, s: Substitution, scope: Scope): Scope {
  const { frame } = scope;
  const writesOf = (part: Substitution): string[] => [...unit.analysis.effects(part).writes];
  const keeping = (part: Substitution, from: Scope, into: Scope): Scope =>
    into.withAll(writesOf(part), (name) => from.get(name));
  const branches = (): Parameters<typeof join>[2] =>
    partsOf(s).map((part) => ({ write: () => run(unit, part, scope), single: isDeterministic(unit, part) }));

  switch (s.kind) {
    case 'skip':
      return scope;
    case 'assign':
      return scope.with(s.target.name, frame.constant(word(unit, s.value, scope)));
    case 'sequential':
      return s.parts.reduce((before, part) => run(unit, part, before), scope);
    case 'parallel':
      return s.parts.reduce((merged, part) => keeping(part, run(unit, part, scope), merged), scope);
    case 'choice':
      return join(scope, writesOf(s), branches());
    case 'if':
      return join(scope, writesOf(s), branches(), test(unit, s.condition, scope));
    case 'select':
      frame.guard(test(unit, s.guard, scope));
      return run(unit, s.body, scope);
    case 'any': {
      const { variables, where, body } = choiceWithoutAliases(unit.analysis, s);
      const { steps } = unit.analysis.plan(variables, where, { prune: true });
      return keeping(s, run(unit, body, search(unit, steps, scope, noteCut)), scope);
    }
    case 'var':
      return keeping(
        s,
        run(
          unit,
          s.body,
          scope.withAll(
            s.variables.map(({ name }) => name),
            () => '0',
          ),
        ),
        scope,
      );
    case 'assert':
      demand(
        unit,
        scope,
        test(unit, s.condition, scope),
        s.condition,
        s.message ?? `the ${s.role} ${quote(s.condition.span)} is false`,
      );
      return run(unit, s.body, scope);
    case 'while':
      return isDeterministic(unit, s.body)
        ? plainLoop(unit, s, writesOf(s), scope)
        : branchingLoop(unit, s, writesOf(s), scope);
  }
}

function demand(unit: Unit, scope: Scope, condition: Code, { span }: Expr, message: string): void {
  scope.frame.line(`if (!(${condition})) faults.raise(${unit.failed(span, message)});`);
}

function checkInvariant(unit: Unit, { invariant }: SubstitutionOf<'while'>, scope: Scope): void {
  if (!isTrue(invariant))
    demand(
      unit,
      scope,
      test(unit, invariant, scope),
      invariant,
      `the loop invariant ${quote(invariant.span)} is false`,
    );
}

/** One round of the body, with the checks of the variant. */
function round(unit: Unit, { body, variant }: SubstitutionOf<'while'>, scope: Scope): Scope {
  if (!variant) return run(unit, body, scope);
  const before = scope.frame.constant(word(unit, variant, scope));
  demand(unit, scope, `${before} >= 0`, variant, `the variant ${quote(variant.span)} is negative`);
  const after = run(unit, body, scope);
  demand(
    unit,
    scope,
    `integers.less(${word(unit, variant, after)}, ${before})`,
    variant,
    `the variant ${quote(variant.span)} does not fall`,
  );
  return after;
}

const endless = (unit: Unit, s: Substitution): number =>
  unit.undecided(s.span, 'this loop does not seem to end');

function giveUp(unit: Unit, s: Substitution, rounds: Code): string {
  return `if (${rounds} > ${MOST_ROUNDS}) faults.raise(${endless(unit, s)});`;
}

function plainLoop(unit: Unit, s: SubstitutionOf<'while'>, carried: readonly string[], outer: Scope): Scope {
  const { frame } = outer;
  const current = carried.map((name) => frame.mutable(outer.word(name)));
  const scope = outer.withAll(carried, (_, i) => current[i]);
  const rounds = frame.mutable();
  const landmark = s.variant ? [] : current.map((value) => frame.mutable(value));
  frame.braces('for (;;)', () => {
    checkInvariant(unit, s, scope);
    frame.line(`if (!(${test(unit, s.condition, scope)})) break;`);
    const end = round(unit, s, scope);
    const values = carried.map((name) => frame.constant(end.word(name)));
    values.forEach((value, i) => frame.line(`${current[i]} = ${value};`));
    if (s.variant) return;
    // Brent's method: a run that cycles comes back to the landmark, which moves at each power of two.
    frame.guard(
      [...current.map((value, i) => `${value} !== ${landmark[i]}`), `faults.cycle(${endless(unit, s)})`].join(
        ' || ',
      ),
    );
    frame.braces(`if ((${rounds} & ++${rounds}) === 0)`, () =>
      landmark.forEach((mark, i) => frame.line(`${mark} = ${current[i]};`)),
    );
    frame.line(giveUp(unit, s, rounds));
  });
  return scope;
}

function branchingLoop(
  unit: Unit,
  s: SubstitutionOf<'while'>,
  carried: readonly string[],
  outer: Scope,
): Scope {
  const { frame } = outer;
  // The leading 0 gives a round an entry even if the loop writes nothing.
  const entry = (scope: Scope): Code => ['0', ...carried.map((name) => scope.word(name))].join(', ');
  const waiting = frame.constant(`[${entry(outer)}]`);
  const [rounds, seen] = [frame.mutable(), frame.mutable('undefined')];
  frame.loop(`while (${waiting}.length > 0)`);
  const values = carried.map(() => frame.constant(`${waiting}.pop()`)).reverse();
  frame.line(`${waiting}.pop();`);
  const scope = outer.withAll(carried, (_, i) => values[i]);
  frame.guard(
    `++${rounds} < ${UNCHECKED_ROUNDS} || (${seen} ??= new Set()).size < ${seen}.add([${values}].join()).size${s.variant ? '' : ` || faults.cycle(${endless(unit, s)})`}`,
  );
  frame.line(giveUp(unit, s, rounds));
  checkInvariant(unit, s, scope);
  const again = frame.constant(test(unit, s.condition, scope));
  frame.block(() => {
    const end = round(unit, s, scope);
    frame.line(`${waiting}.push(${entry(end)});`);
  }, `if (${again})`);
  frame.guard(`!${again}`);
  return scope;
}
