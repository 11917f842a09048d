import { refuse, type Span } from '@viab/ir';
import * as P from '../generated/PromelaParser.js';
import type { Syntax } from '../parse/index.js';
import { constant, type Body, type Program, type Variable } from '../program.js';
import { BYTE, MAX_PROCESSES } from '../types.js';
import { priorityOf, resolveAction, resolveEvent } from './actions.js';
import { Declarations, instantiate } from './declarations.js';
import { Scope, declaredTwice, variablesOf, type Shape } from './scope.js';
import { BodyResolver } from './statements.js';
import { Terms } from './terms.js';

type Unit = P.ProctypeContext | P.InitContext | P.NeverContext | P.EventsContext;

/** Spin sets up the globals type by type, and within a type in the order of the text. */
const SETUP_ORDER = ['unsigned', 'bit bool', 'byte pid', 'chan', 'mtype', 'short', 'int'];
const PRIORITY_WORDS = new Set(['priority', '_priority', 'get_priority', 'set_priority']);

function setupRank(declaration: P.DeclarationContext): number {
  const rank = SETUP_ORDER.findIndex((names) => names.split(' ').includes(declaration.type().start!.text!));
  return rank < 0 ? SETUP_ORDER.length : rank;
}

export function resolve(syntax: Syntax): Program {
  const remotes = new Map<string, Map<string, Shape>>();
  const terms = new Terms(syntax, new Scope(), remotes);
  const declarations = new Declarations(terms);
  const globals: { variable: Variable; rank: number }[] = [];
  const bodies: Body[] = [];
  const ltls: P.LtlContext[] = [];
  const names = new Map<string, Span>();

  function claimName(name: string, span: Span): string {
    if (names.has(name)) declaredTwice(name, span, names.get(name)!);
    names.set(name, span);
    return name;
  }

  function identify(unit: Unit): { kind: Body['kind']; name: string; span: Span } {
    const written =
      unit instanceof P.NeverContext
        ? unit.NAME()
        : unit instanceof P.ProctypeContext
          ? unit.PROCTYPE_NAME()
          : null;
    const span = syntax.span(written ?? unit.start!);
    if (unit instanceof P.EventsContext)
      return { kind: unit.TRACE().getText() as Body['kind'], name: 'trace', span };
    if (!(unit instanceof P.NeverContext))
      return { kind: 'proctype', name: written?.getText() ?? 'init', span };
    return {
      kind: 'never',
      name: written?.getText() ?? `never_${bodies.filter(({ kind }) => kind === 'never').length}`,
      span,
    };
  }

  function body(unit: Unit): Body {
    const header = unit instanceof P.ProctypeContext ? unit : undefined;
    const { kind, name, span } = identify(unit);
    claimName(name, span);
    if (header?.D_PROCTYPE()) refuse('P008', '`D_proctype` is not supported', span, 'write `proctype`');

    remotes.set(name, new Map());
    const resolver = new BodyResolver(
      name,
      declarations,
      remotes.get(name)!,
      unit instanceof P.EventsContext ? resolveEvent : resolveAction,
    );
    const inner = terms.nested();
    const parameters = (header?.declaration() ?? []).flatMap((declaration) =>
      [...declarations.read(declaration, inner)].flatMap((declared) => resolver.declare(declared, inner)),
    );
    const unfit = parameters.find(
      ({ path, initial, channel }) =>
        path.some(({ length }) => length) || (path.length === 1 && (channel || initial.length > 0)),
    );
    if (unfit) refuse('P013', 'a parameter can have neither an array nor an initial value', unfit.span);
    const initial = [constant('priority' in unit ? priorityOf(unit.priority(), terms) : 1, span)];
    const [priority] = resolver.declare(
      { name: '_priority', span, type: BYTE, hidden: false, initial },
      inner,
    );
    const provided = header?._enabler && inner.term(header._enabler);
    const statements = resolver.sequence(unit.block().sequence(), inner);
    const count = header?._count && terms.number(header._count, 'the number of instances', 0, MAX_PROCESSES);
    const active = count ?? Number(header ? header.ACTIVE() !== null : kind === 'proctype');
    const { locals } = resolver;
    const end = syntax.span(unit.stop!);
    return {
      kind,
      name,
      span,
      end,
      active,
      parameters,
      locals,
      priority,
      provided,
      statements,
    };
  }

  for (const { children } of syntax.tree.unit()) {
    const [unit] = children;
    if (unit instanceof P.LtlContext) ltls.push(unit);
    else if (unit instanceof P.TypedefContext) declarations.addTypedef(unit);
    else if (unit instanceof P.MtypesContext) declarations.addMtypes(unit);
    else if (unit instanceof P.DeclarationContext) {
      for (const declared of declarations.read(unit, terms)) {
        const shape = instantiate(declared);
        terms.scope.declare(declared.name, shape);
        globals.push(...variablesOf(shape).map((variable) => ({ variable, rank: setupRank(unit) })));
      }
    } else bodies.push(body(unit as Unit));
  }

  let unnamed = 0;
  // Formulas from the command line take the place of the model's own.
  const given = ltls.filter((ltl) => syntax.isFromOptions(ltl));
  const formulas = (given.length > 0 ? given : ltls).map((ltl) => {
    const span = syntax.span(ltl);
    return {
      name: claimName(ltl.NAME()?.getText() ?? `ltl_${unnamed++}`, span),
      span,
      term: terms.term(ltl.expression()),
    };
  });
  const span = { source: syntax.source, start: 0, end: 0 };
  const processes = bodies.reduce((sum, { active }) => sum + active, 0);
  if (processes === 0)
    refuse('P012', 'the model has no process', span, 'add `init`, or make a proctype `active`');
  if (processes > MAX_PROCESSES)
    refuse('P012', `the model starts with more than ${MAX_PROCESSES} processes`, span);
  return {
    span,
    globals: globals.map(({ variable }) => variable),
    setupOrder: globals.toSorted((a, b) => a.rank - b.rank).map(({ variable }) => variable),
    bodies: given.length > 0 ? bodies.filter(({ kind }) => kind !== 'never') : bodies,
    formulas,
    mtypes: declarations.mtypes,
    hasPriorities: syntax.mentions(PRIORITY_WORDS),
  };
}
