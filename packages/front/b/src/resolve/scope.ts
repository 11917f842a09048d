import { error, givenType, refuse, showType, type Diagnostic, type Span } from '@viab/ir';
import type { Definition, Formula, Name } from '../parse/ast.js';
import { Agenda, sketch, unify, type Term } from '../types/inference.js';
import type { Element, Entity, Local, Namespace } from './entities.js';
import type { Report } from './report.js';

/** Beyond this many expansions, definitions are taken to multiply without end. */
const MAX_EXPANSIONS = 200_000;

/** What all scopes of one reading share. */
export class Project {
  readonly agenda = new Agenda();
  /** Everything whose type has to be inferred. */
  readonly declared: Entity[] = [];
  /** Uses of generated names such as `PID3`, to be checked once the sets are sized. */
  readonly numberedElements: Element[] = [];
  /** For telling a name that is hidden from one that does not exist. */
  readonly namespaces: Namespace[] = [];
  expansions = 0;

  /** `taken` holds the names of the model's shared name space. */
  constructor(
    readonly report: Report,
    readonly taken: Set<string>,
  ) {}
}

/** One use of a definition. As in B, its text replaces the call, so its free names mean what they do there. */
interface Expansion {
  readonly definition: Definition;
  readonly args: ReadonlyMap<string, Formula>;
  readonly site: Span;
  readonly outer?: Expansion;
}

export interface Scope {
  readonly project: Project;
  readonly namespace: Namespace;
  readonly locals: ReadonlyMap<string, Binding>;
  readonly expansion?: Expansion;
  /**
   * Which variables may be read: none, those of the state, also those that a refinement has replaced, or those
   * of the states before and after a step.
   */
  readonly reads: 'nothing' | 'state' | 'gluing' | 'step';
  /** What `x$0` stands for. */
  readonly before?: (name: string) => Entity | undefined;
  /** The value that a variable had when the operation began. */
  readonly atStart?: Scope['before'];
  /** Some variables stand for their new values here, which a called definition would not see. */
  readonly rebindsState?: boolean;
  /** In the body of a called definition, which may serve a predicate on steps. */
  readonly inDefinition?: boolean;
}

interface Binding {
  readonly entity: Local;
  /** Where its declaration was written, if that hides another meaning of the name. */
  readonly hidesIn?: Expansion;
}

export const scopeOf = (project: Project, namespace: Namespace, reads: Scope['reads']): Scope => ({
  project,
  namespace,
  reads,
  locals: new Map(),
});

export function expansionTrail({ expansion }: Scope): Diagnostic['related'] {
  let outermost = expansion;
  while (outermost?.outer) outermost = outermost.outer;
  return (
    outermost && [{ message: `in this use of \`${outermost.definition.name.text}\``, span: outermost.site }]
  );
}

export function complain(scope: Scope, code: string, message: string, span: Span, help?: string): void {
  scope.project.report.add({ ...error(code, message, span, help), related: expansionTrail(scope) });
}

export function expectType(scope: Scope, found: { type: Term; span: Span }, wanted: Term): void {
  if (unify(found.type, wanted)) return;
  const [has, needs] = [found.type, wanted].map((term) => showType(sketch(term)));
  const message =
    has === '?' || needs === '?'
      ? 'the type of this would have to contain itself'
      : `this has the type ${has}, but ${needs} is needed here`;
  complain(scope, 'B020', message, found.span);
}

/** What a parameter of the enclosing definitions stands for, and the scope to read that in. */
export function throughArguments(formula: Formula, scope: Scope): [Formula, Scope] {
  const argument = formula.kind === 'name' && scope.expansion?.args.get(formula.text);
  if (!argument) return [formula, scope];
  const passed =
    formula.moment && argument.kind === 'name' ? { ...argument, moment: formula.moment } : argument;
  return throughArguments(passed, { ...scope, expansion: scope.expansion!.outer });
}

export function definitionNamed(name: Name, { locals, namespace }: Scope): Definition | undefined {
  return locals.has(name.text) ? undefined : namespace.definitions.get(name.text);
}

export function expand(definition: Definition, args: readonly Formula[], site: Span, scope: Scope): Scope {
  const { name, parameters } = definition;
  checkArity(`the definition \`${name.text}\``, parameters.length, args.length, site);
  if (isExpanding(definition, scope)) {
    const help = 'put /*@definition */ before it, or define a constant by a recursive equation';
    refuse('B014', `the definition \`${name.text}\` uses itself`, site, help);
  }
  if (++scope.project.expansions > MAX_EXPANSIONS) {
    refuse(
      'B014',
      'the definitions expand to too large a text',
      undefined,
      'put /*@definition */ before those that are used often',
    );
  }
  const bound = new Map(parameters.map(({ text }, i) => [text, args[i]]));
  return { ...scope, expansion: { definition, args: bound, site, outer: scope.expansion } };
}

export function isExpanding(definition: Definition, scope: Scope): boolean {
  for (let each = scope.expansion; each; each = each.outer) if (each.definition === definition) return true;
  return false;
}

export function checkArity(what: string, wanted: number, given: number, span: Span): void {
  if (wanted !== given)
    refuse('B014', `${what} takes ${wanted} argument${wanted === 1 ? '' : 's'}, not ${given}`, span);
}

/** The scope with these locals in it. */
export function withLocals(
  scope: Scope,
  entities: readonly Local[],
  writtenIn?: readonly (Expansion | undefined)[],
): Scope {
  const locals = new Map(scope.locals);
  entities.forEach((entity, i) => {
    const { text } = entity.declaredAs;
    const twin = entities.slice(0, i).find((other) => other.declaredAs.text === text);
    if (twin) scope.project.report.duplicate(entity.declaredAs, twin.declaredAs);
    const hides = scope.locals.has(text) || scope.namespace.names.has(text);
    locals.set(text, { entity, hidesIn: hides ? writtenIn?.[i] : undefined });
  });
  return { ...scope, locals };
}

export function entityNamed(name: Name, scope: Scope): Entity | undefined {
  const { namespace, locals, project } = scope;
  const binding = locals.get(name.text);
  if (binding) {
    warnOfCapture(name, binding, scope);
    return binding.entity;
  }
  const entity = namespace.names.get(name.text);
  const rival = namespace.ambiguous.get(name.text);
  if (entity && rival) {
    project.report.add({
      ...error(
        'B011',
        `\`${name.text}\` is declared in two of the machines that ${namespace.machine} refers to`,
        name.span,
      ),
      related: [entity, rival].map(({ declaredAs }) => ({ message: 'declared here', span: declaredAs.span })),
    });
  }
  return entity;
}

function warnOfCapture(name: Name, { hidesIn }: Binding, scope: Scope): void {
  for (let inner = hidesIn; inner; inner = inner.outer) {
    if (inner.outer !== scope.expansion) continue;
    const message = `the definition \`${hidesIn!.definition.name.text}\` binds its own \`${name.text}\`, which captures this one`;
    scope.project.report.warn('B061', message, name.span, 'rename one of them');
  }
}

/** `PID2` is the second element of the deferred set PID. */
export function numberedElement(name: Name, { namespace, project }: Scope): Element | undefined {
  for (const set of namespace.names.values()) {
    if (set.kind !== 'set' || !set.deferred || !name.text.startsWith(set.declaredAs.text)) continue;
    const number = /^_*([1-9]\d*)$/.exec(name.text.slice(set.declaredAs.text.length))?.[1];
    if (!number) continue;
    const element: Element = {
      kind: 'element',
      declaredAs: name,
      name: name.text,
      type: givenType(set.name),
      set,
      index: Number(number) - 1,
    };
    project.numberedElements.push(element);
    return element;
  }
  return undefined;
}

export function refuseUnknown(name: Name, { project, namespace, locals }: Scope): never {
  const { text, span } = name;
  const owner = project.namespaces.find((other) => other.names.has(text) || other.definitions.has(text));
  if (owner) {
    const help = owner.names.has(text)
      ? `add SEES ${owner.machine}`
      : 'definitions are local to a machine; share them in a .def file';
    refuse(
      'B012',
      `\`${text}\` belongs to ${owner.machine} and is not visible in ${namespace.machine}`,
      span,
      help,
    );
  }
  if (text === 'true' || text === 'false') {
    refuse(
      'B010',
      `\`${text}\` is not declared`,
      span,
      `the value is ${text.toUpperCase()}, and the predicate is b${text}`,
    );
  }
  const candidates = [...locals.keys(), ...namespace.names.keys(), ...namespace.definitions.keys()];
  return refuse('B010', `\`${text}\` is not declared`, span, suggestion(text, candidates));
}

/** Names a candidate that differs only by case, by a renaming prefix, or by one slip of the hand. */
export function suggestion(text: string, candidates: Iterable<string>): string | undefined {
  const wanted = text.toLowerCase();
  const shortenings = (word: string): string[] => [
    word,
    ...[...word].map((_, i) => word.slice(0, i) + word.slice(i + 1)),
  ];
  const near = new Set(wanted.length > 3 ? shortenings(wanted) : []);
  const found = [...candidates].find((candidate) => {
    const word = candidate.toLowerCase();
    return word === wanted || word.endsWith(`.${wanted}`) || shortenings(word).some((each) => near.has(each));
  });
  return found && `did you mean \`${found}\`?`;
}
