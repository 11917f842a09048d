import {
  children,
  formulasOf,
  freeNames,
  partsOf,
  type Declaration,
  type Expr,
  type Span,
  type Substitution,
} from '@viab/ir';
import type { Report } from '../resolve/report.js';
import { watchAssignments, type WatchContext } from './watch.js';

const ASSIGNMENTS = new WeakMap<Substitution, ReadonlyMap<string, Span>>();

/** The names that a substitution may assign, each with a place where it does. */
export function assignmentsIn(s: Substitution): ReadonlyMap<string, Span> {
  if (s.kind === 'assign') return new Map([[s.target.name, s.span]]);
  if (!ASSIGNMENTS.has(s)) {
    const found = new Map(partsOf(s).flatMap((part) => [...assignmentsIn(part)]));
    if (s.kind === 'var') for (const { name } of s.variables) found.delete(name);
    ASSIGNMENTS.set(s, found);
  }
  return ASSIGNMENTS.get(s)!;
}

const SURE_ASSIGNMENTS = new WeakMap<Substitution, ReadonlySet<string> | 'blocked'>();

/** The names that every outcome assigns. */
function sureAssignmentsIn(s: Substitution): ReadonlySet<string> | 'blocked' {
  if (s.kind === 'assign') return new Set([s.target.name]);
  if (s.kind === 'while') return new Set();
  if (s.kind === 'select' && s.guard.kind === 'boolean' && !s.guard.value) return 'blocked';
  if (!SURE_ASSIGNMENTS.has(s)) {
    const parts = partsOf(s).map(sureAssignmentsIn);
    const open = parts.filter((part) => part !== 'blocked');
    const branches = s.kind === 'if' || s.kind === 'choice';
    const names = open
      .flatMap((part) => [...part])
      .filter((name) => assignmentsIn(s).has(name) && (!branches || open.every((part) => part.has(name))));
    SURE_ASSIGNMENTS.set(
      s,
      (branches ? open.length === 0 : open.length < parts.length) ? 'blocked' : new Set(names),
    );
  }
  return SURE_ASSIGNMENTS.get(s)!;
}

export function surelyAssigns(s: Substitution, name: string): boolean {
  const names = sureAssignmentsIn(s);
  return names === 'blocked' || names.has(name);
}

/** Says of a name whether it has no value on every path to some place, on some, or on none. */
type Unset = (name: string) => 'always' | 'sometimes' | undefined;

function unsetAfter(parts: () => readonly Substitution[], before: Unset): Unset {
  return (name) => {
    const earlier = before(name);
    if (!earlier || parts().some((part) => surelyAssigns(part, name))) return undefined;
    return parts().some((part) => assignmentsIn(part).has(name)) ? 'sometimes' : earlier;
  };
}

function unsetAmong(variables: readonly Declaration[], otherwise?: Unset): Unset {
  const names = new Set(variables.map(({ name }) => name));
  return (name) => (names.has(name) ? 'always' : otherwise?.(name));
}

export interface FlowContext extends WatchContext {
  readonly report: Report;
  /** ProB has a preference that allows them, and `lint` respects it. */
  readonly toleratesParallelWrites: boolean;
  /** Also through the definitions that it calls. */
  reads(e: Expr): ReadonlySet<string>;
}

/**
 * Checks that `outputs` are assigned at the end, that nothing is read before it has a value, and that parallel
 * parts assign different names. Where only a run can tell, the result checks as it runs.
 */
export function checkFlow(
  s: Substitution,
  outputs: readonly Declaration[],
  owner: string,
  context: FlowContext,
): Substitution {
  const flow = new Flow(context);
  flow.visit(s, unsetAmong(outputs));
  const unset = unsetAfter(() => [s], unsetAmong(outputs));
  for (const { name, span } of outputs) {
    const when = unset(name);
    if (when === 'always') context.report.error('B031', `${owner} does not assign \`${name}\``, span);
    if (when === 'sometimes') flow.doubt(name, `${owner} may leave \`${name}\` without a value`, span);
  }
  return flow.doubtful.size === 0 ? s : watchAssignments(s, outputs, flow.doubtful, context);
}

class Flow {
  readonly doubtful = new Set<string>();

  constructor(private readonly context: FlowContext) {}

  doubt(name: string, message: string, span: Span): void {
    this.doubtful.add(name);
    this.context.report.warn(
      'B064',
      message,
      span,
      'if that happens, the check reports a well-definedness error there',
    );
  }

  visit(s: Substitution, before: Unset): void {
    for (const e of formulasOf(s)) this.checkReads(e, before);
    if (s.kind === 'parallel') this.checkDisjoint(s.parts);
    partsOf(s).forEach((part, i, parts) => {
      if (s.kind === 'sequential')
        this.visit(
          part,
          unsetAfter(() => parts.slice(0, i), before),
        );
      // A later round of a loop may read what an earlier one assigned.
      else if (s.kind === 'while')
        this.visit(
          part,
          unsetAfter(() => [s], before),
        );
      else this.visit(part, s.kind === 'var' ? unsetAmong(s.variables, before) : before);
    });
  }

  private checkReads(e: Expr, unset: Unset): void {
    for (const name of this.context.reads(e)) {
      const when = unset(name);
      const use = when && firstUse(e, name);
      if (when === 'sometimes' && use)
        this.doubt(name, `\`${name}\` may be read before it has a value`, use.span);
      else if (when)
        this.context.report.error('B031', `\`${name}\` is read before it has a value`, (use ?? e).span);
    }
  }

  private checkDisjoint(parts: readonly Substitution[]): void {
    const seen = new Map<string, Span>();
    for (const [name, span] of parts.flatMap((part) => [...assignmentsIn(part)])) {
      const other = seen.get(name);
      seen.set(name, span);
      if (!other) continue;
      this.context.report.add({
        severity: this.context.toleratesParallelWrites ? 'warning' : 'error',
        code: 'B030',
        message: `\`${name}\` is assigned twice in parallel`,
        span,
        related: [{ message: 'the other assignment', span: other }],
        help: 'make one assignment of the two, or put `;` between them',
      });
    }
  }
}

function firstUse(e: Expr, name: string): Expr | undefined {
  if (!freeNames(e).has(name)) return undefined;
  return e.kind === 'name'
    ? e
    : firstUse(
        children(e).find((child) => freeNames(child).has(name))!,
        name,
      );
}
