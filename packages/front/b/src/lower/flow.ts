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

/** The names that have no value yet: on every path so far, or on some. Blocked paths have no such record. */
type Unset = ReadonlyMap<string, 'always' | 'sometimes'> | undefined;

export interface FlowContext extends WatchContext {
  readonly report: Report;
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
  const unset = flow.after(s, new Map(outputs.map(({ name }) => [name, 'always'])));
  for (const { name, span } of outputs) {
    const when = unset?.get(name);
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

  after(s: Substitution, before: Unset): Unset {
    if (s.kind === 'parallel') this.checkDisjoint(s.parts);
    if (before) for (const e of formulasOf(s)) this.checkReads(e, before);
    switch (s.kind) {
      case 'skip':
        return before;
      case 'assign':
        return before && without(before, [s.target.name]);
      case 'sequential':
        return s.parts.reduce((unset: Unset, part) => this.after(part, unset), before);
      case 'parallel':
        return together(
          s.parts.map((part) => this.after(part, before)),
          before,
        );
      case 'choice':
      case 'if':
        return either(partsOf(s).map((part) => this.after(part, before)));
      case 'select':
        return this.after(s.body, s.guard.kind === 'boolean' && !s.guard.value ? undefined : before);
      case 'var': {
        const names = s.variables.map(({ name }) => name);
        const unset = this.after(
          s.body,
          before && new Map([...before, ...names.map((name) => [name, 'always'] as const)]),
        );
        return unset && without(unset, names);
      }
      case 'while': {
        // A later round may read what an earlier one assigned.
        const later = either([before, before && without(before, [...assignmentsIn(s.body).keys()])]);
        this.after(s.body, later);
        return later;
      }
      default:
        return this.after(s.body, before);
    }
  }

  private checkReads(e: Expr, unset: NonNullable<Unset>): void {
    if (unset.size === 0) return;
    for (const name of this.context.reads(e)) {
      if (!unset.has(name)) continue;
      const use = firstUse(e, name);
      if (unset.get(name) === 'sometimes' && use)
        this.doubt(name, `\`${name}\` may be read before it has a value`, use.span);
      else this.context.report.error('B031', `\`${name}\` is read before it has a value`, (use ?? e).span);
    }
  }

  private checkDisjoint(parts: readonly Substitution[]): void {
    const seen = new Map<string, Span>();
    for (const [name, span] of parts.flatMap((part) => [...assignmentsIn(part)])) {
      const other = seen.get(name);
      seen.set(name, span);
      if (!other) continue;
      this.context.report.add({
        severity: 'error',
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

function without(unset: NonNullable<Unset>, names: readonly string[]): Unset {
  return names.some((name) => unset.has(name))
    ? new Map([...unset].filter(([name]) => !names.includes(name)))
    : unset;
}

function either(all: readonly Unset[]): Unset {
  const paths = all.filter((path) => path !== undefined);
  if (paths.length === 0) return undefined;
  const names = paths.flatMap((path) => [...path.keys()]);
  return new Map(
    names.map((name) => [name, paths.every((path) => path.get(name) === 'always') ? 'always' : 'sometimes']),
  );
}

function together(all: readonly Unset[], before: Unset): Unset {
  if (!before || all.includes(undefined)) return undefined;
  const names = [...before.keys()].filter((name) => all.every((part) => part!.has(name)));
  return new Map(
    names.map((name) => [name, all.every((part) => part!.get(name) === 'always') ? 'always' : 'sometimes']),
  );
}
