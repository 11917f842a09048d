import { Refusal, refuse, type Diagnostic } from '@viab/ir';
import type * as Ast from '../parse/ast.js';
import { Checker, type Place } from '../types/checker.js';
import { columns, overlaps, product, typeOfSig } from '../types/relational.js';
import { operatorTerm, withMultiplicity } from '../types/rules.js';
import {
  UNIV,
  type Command,
  type Field,
  type Heading,
  type Module,
  type Sig,
  type Specification,
  type Term,
} from './entities.js';
import { Loader, lookUp, sigNamed, theOnly } from './modules.js';

const MOST_ERRORS = 10;
const NOT_SIGNATURES = ['Int', 'int', 'seq', 'steps'];

/** Links each signature to its parents, and puts it after them. */
function hierarchy(modules: readonly Module[]): Sig[] {
  const done = new Set<Sig>();
  function link(sig: Sig, path: readonly Sig[]): void {
    if (!sig.text || done.has(sig)) return;
    if (path.includes(sig)) refuse('A013', `${sig.name} is its own ancestor`, sig.span);
    const { relation, parents: names } = sig.text;
    const parents = names.map((name) => sigNamed(sig.module!, name));
    for (const parent of parents) link(parent, [...path, sig]);
    if (['one', 'lone', 'some'].filter((word) => sig.qualifiers.has(word)).length > 1)
      refuse('A013', `${sig.name} has more than one multiplicity`, sig.span);
    if (relation === 'in' || relation === '=') {
      if (sig.qualifiers.has('abstract')) refuse('A013', 'a subset signature cannot be abstract', sig.span);
      sig.supersets = parents;
    } else {
      const [parent = UNIV] = parents;
      if (parent.supersets || (!parent.text && parent !== UNIV))
        refuse('A013', `${parent.name} cannot be extended`, names[0].span, 'use `in`');
      sig.parent = parent;
      if (parent !== UNIV) parent.children.push(sig);
    }
    sig.self = { name: 'this', span: sig.span, type: typeOfSig(sig) };
    done.add(sig);
  }
  for (const module of modules) for (const sig of module.sigs.values()) link(sig, []);
  return [...done];
}

const placeOf = (sig: Sig, isInField = false): Place => ({ module: sig.module!, sig, isInField });

function declareFields(checker: Checker, sigs: readonly Sig[]): void {
  const all: Field[] = [];
  // A defined field may call functions, whose headings may mention any other field.
  for (const isDefined of [false, true]) {
    for (const owner of sigs) {
      for (const text of owner.text!.fields.filter((field) => field.isDefined === isDefined)) {
        const place = placeOf(owner, !isDefined);
        const bound = isDefined
          ? operatorTerm('exactly of', [checker.relation(text.bound, place)], text.bound.span)
          : withMultiplicity(checker.bound(text.bound, place));
        for (const { text: name, span } of text.names) {
          const field = { name, span, owner, text, bound, type: product(typeOfSig(owner), bound.type!) };
          const rival = all.find(
            (other) => other.name === name && overlaps(columns(other.type, 0, 1), typeOfSig(owner)),
          );
          if (rival)
            refuse(
              'A012',
              `${rival.owner.name} already has a field \`${name}\`, and overlaps ${owner.name}`,
              span,
            );
          owner.fields.push(field);
          all.push(field);
        }
      }
    }
  }
}

function goalOf(checker: Checker, main: Module, { kind, target, span }: Ast.Command): Term {
  /** The main module's own comes first. */
  const find = <T>(what: string, name: Ast.Name, own: (module: Module, name: string) => T[]): T =>
    theOnly(lookUp(main, name.text.includes('/') ? name.text : `this/${name.text}`, own), what, name);
  if ('kind' in target) {
    const body = checker.formula(target, { module: main });
    return kind === 'run' ? body : operatorTerm('not', [body], body.span);
  }
  if (kind === 'check') {
    const { body, module } = find('assertion', target, (module, name) =>
      module.file.assertions.filter((one) => one.name?.text === name).map(({ body }) => ({ body, module })),
    );
    return operatorTerm('not', [checker.formula(body, { module })], body.span);
  }
  const routine = find('predicate or function', target, (module, name) =>
    module.routines.filter(({ text }) => text.name.text === name),
  );
  const { declarations, result }: Heading = checker.headingOf(routine);
  const value = checker.bodyOf(routine);
  const body = result ? operatorTerm('in', [value, result], value.span) : value;
  return declarations.length === 0
    ? body
    : { kind: 'quantified', quantifier: 'some', declarations, body, span };
}

export function resolveSpecification(path: string, searchPath: readonly string[]): Specification {
  const loader = new Loader(searchPath);
  const main = loader.main(path);
  const sigs = hierarchy(loader.modules);
  const checker = new Checker();
  declareFields(checker, sigs);

  const errors = new Map<string, Diagnostic>();
  function each<T, R>(items: readonly T[], check: (item: T, index: number) => R): R[] {
    return items.flatMap((item, i) => {
      try {
        return [check(item, i)];
      } catch (cause) {
        if (!(cause instanceof Refusal)) throw cause;
        for (const error of cause.diagnostics) errors.set(`${error.span?.start} ${error.message}`, error);
        return [];
      }
    });
  }

  each(sigs, (sig) => (sig.fact = sig.text!.fact && checker.formula(sig.text!.fact, placeOf(sig))));
  const facts = loader.modules.flatMap((module) => {
    if (!module.library) {
      each(module.routines, (routine) => checker.bodyOf(routine));
      each(module.file.assertions, ({ body }) => checker.formula(body, { module }));
    }
    return each(module.file.facts, ({ name, body }) => ({
      name: name?.text,
      body: checker.formula(body, { module }),
    }));
  });
  const { span } = main.file;
  const implied: Ast.Command = {
    span,
    kind: 'run',
    label: 'Default',
    target: { kind: 'block', items: [], span },
    bounds: [],
  };
  const commands = each(
    main.file.commands.length > 0 ? main.file.commands : [implied],
    (text, i): Command => ({
      text,
      name: text.label ?? `${text.kind}$${i + 1}`,
      goal: goalOf(checker, main, text),
      scopes: text.bounds
        .filter(({ subject }) => !NOT_SIGNATURES.includes(subject.text))
        .map((bound) => ({ sig: sigNamed(main, bound.subject), bound })),
    }),
  );
  if (errors.size > 0) {
    const inOrder = [...errors.values()].sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
    throw new Refusal(inOrder.slice(0, MOST_ERRORS));
  }
  return { main, sigs, exact: loader.exact, facts, commands, bodyOf: (routine) => checker.bodyOf(routine) };
}
