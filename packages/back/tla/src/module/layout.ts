// The text of the module, its configuration and its library.
import { globalNames, isTrue, type Translation } from '@viab/ir';
import { Namer, bracketed, fill, indent, join, newline, provenance, render, type Doc } from '@viab/pretty';
import type { Context, Operator } from '../formulas/context.js';
import { templates } from '../generated/templates.js';
import { freeIdentifiers, somePart } from '../syntax/inspect.js';
import { Printer } from '../syntax/print.js';
import { MODULE_SPELLING, spellingBeside } from '../syntax/spelling.js';
import * as tla from '../syntax/tree.js';
import type { Identifier, Tla } from '../syntax/tree.js';
import { hoistConstants, stateDependent } from './hoist.js';
import { libraryFor, standardModules } from './library.js';
import { outlineDeepParts } from './outline.js';
import type { Specification } from './specification.js';

const RULE_WIDTH = 78;

type Unit =
  | { readonly kind: 'assumption'; readonly body: Tla }
  | ({ readonly kind: 'definition'; readonly identifier: Identifier } & Operator);

/** The given units in order, each after the definitions that it needs. */
function inOrder(roots: readonly (Identifier | Tla)[], operators: ReadonlyMap<Identifier, Operator>): Unit[] {
  const units: Unit[] = [];
  const met = new Set<Identifier>();
  const visit = (root: Identifier | Tla): void => {
    if ('operands' in root) {
      freeIdentifiers(root).forEach(visit);
      units.push({ kind: 'assumption', body: root });
    } else if (operators.has(root) && !met.has(root)) {
      met.add(root);
      freeIdentifiers(operators.get(root)!.body).forEach(visit);
      units.push({ kind: 'definition', identifier: root, ...operators.get(root)! });
    }
  };
  roots.forEach(visit);
  return units;
}

/** Makes each checked formula one that TLC accepts, and returns the identifiers by which the configuration names them. */
function checkedForms(
  { entries, vars }: Specification,
  operators: Map<Identifier, Operator>,
  varying: ReadonlySet<Identifier>,
): Identifier[] {
  return entries.map(({ keyword, identifier }) => {
    const { body } = operators.get(identifier)!;
    // TLC takes a constant that is FALSE for a mistake in the configuration, not for a violation.
    if (!varying.has(identifier) && keyword !== 'SYMMETRY') {
      const same = tla.infix(tla.ref(vars), '=', tla.ref(vars));
      operators.set(identifier, {
        parameters: [],
        body: keyword === 'VIEW' ? tla.tuple([body, same]) : tla.infix(same, '=>', body),
      });
      return identifier;
    }
    const isAlias =
      body.kind === 'name' && body.operands.length === 0 && body.identifier.hint === identifier.hint;
    return isAlias && operators.has(body.identifier) ? body.identifier : identifier;
  });
}

function frame(
  name: string,
  note: string,
  extended: readonly string[],
  paragraphs: readonly string[],
): string {
  const title = ` MODULE ${name} `;
  const dashes = '-'.repeat(Math.max(4, (RULE_WIDTH - title.length) >> 1));
  return templates.module({
    opening: dashes + title + dashes,
    closing: '='.repeat(RULE_WIDTH),
    provenance: note,
    extends: [...standardModules(paragraphs.join('\n')), ...extended].join(', '),
    paragraphs,
  });
}

export interface Layout {
  readonly files: Translation['files'];
  /** The name of an identifier in the files. */
  nameOf(identifier: Identifier): string;
  /** For each entry of the specification. */
  readonly entryNames: readonly string[];
}

export function layOut(specification: Specification, context: Context): Layout {
  const { model, operators } = context;
  const { variables, vars, constants, assumptions, behaviour, entries } = specification;
  const enumerated = model.sets.filter(({ name }) => !context.modelValueSets.has(name));
  const deferred = model.sets.filter(({ name }) => context.modelValueSets.has(name));
  for (const { name, elements } of enumerated) {
    operators.set(context.global(name), { parameters: [], body: tla.set(elements.map(tla.string)) });
  }
  const varying = stateDependent(variables, operators);
  const checked = checkedForms(specification, operators, varying);
  hoistConstants(operators, varying, new Set([behaviour[0], behaviour.at(-1)!]));
  const temporal = entries
    .filter(({ keyword }) => keyword === 'PROPERTY')
    .map(({ identifier }) => identifier);
  outlineDeepParts(operators, new Set([behaviour.at(-1)!, ...temporal]));

  const sets = enumerated.map(({ name }) => context.global(name));
  const own = model.definitions.map(({ name }) => context.global(name));
  const essential = [...assumptions, ...behaviour, ...checked];
  const reached = new Set(
    inOrder(essential, operators).map((unit) => unit.kind === 'definition' && unit.identifier),
  );
  const roots = [
    ...sets,
    ...constants,
    ...assumptions,
    vars,
    ...own.filter((name) => reached.has(name)),
    ...behaviour,
    ...checked,
  ];
  const units = inOrder(roots, operators);

  const helpers = new Set<string>();
  for (const { body } of units) somePart(body, (part) => part.kind === 'library' && !helpers.add(part.text));
  const library = libraryFor(helpers);

  const elements = deferred.flatMap((set) => set.elements.map((element) => context.modelValue(element)));
  const defined = units.flatMap((unit) => (unit.kind === 'definition' ? [unit.identifier] : []));
  const present = new Set([
    ...deferred.map(({ name }) => context.global(name)),
    ...elements,
    ...variables,
    ...defined,
  ]);
  const namer = new Namer<Identifier>(spellingBeside(library.names));
  const fromModel = [
    ...globalNames(model).map((name) => context.global(name)),
    ...specification.actions.keys(),
  ];
  for (const group of [specification.conventional, checked, fromModel, [...present]]) {
    namer.declare(group.filter((name) => present.has(name)).map((name) => [name, name.hint]));
  }
  const nameOf = (identifier: Identifier): string => namer.name(identifier, identifier.hint);

  const mentioned = elements.filter((element) =>
    units.some(({ body }) => freeIdentifiers(body).has(element)),
  );
  const declare = (keyword: string, names: readonly Identifier[]): Doc[] =>
    names.length > 0 ? [[keyword, ' ', indent(fill(',', names.map(nameOf)))]] : [];
  const known = new Set<Identifier>();
  const print = (unit: Unit, printer: Printer): Doc => {
    if (unit.kind === 'assumption') return ['ASSUME ', indent(printer.formula(unit.body))];
    const ahead = [...freeIdentifiers(unit.body)].filter((name) => operators.has(name) && !known.has(name));
    for (const name of [...ahead, unit.identifier]) known.add(name);
    const announce = (name: Identifier): Doc => {
      const holes = operators.get(name)!.parameters.map(() => '_');
      return ['RECURSIVE ', nameOf(name), holes.length > 0 ? bracketed('(', holes, ')') : ''];
    };
    return join(newline, [
      ...ahead.map(announce),
      printer.definition(unit.identifier, unit.parameters, unit.body),
    ]);
  };
  const firstOfState = units.findIndex((unit) => unit.kind === 'definition' && varying.has(unit.identifier));
  const paragraphs = [
    ...declare('CONSTANTS', [...deferred.map(({ name }) => context.global(name)), ...mentioned]),
    ...units
      .slice(0, firstOfState)
      .map((unit) => print(unit, new Printer(namer, new Set(variables.map(nameOf))))),
    ...declare('VARIABLES', variables),
    ...units.slice(firstOfState).map((unit) => print(unit, new Printer(namer))),
  ].map((doc) => render(doc));

  const moduleName = new Namer(MODULE_SPELLING).suggest(model.name);
  const note = provenance(model);
  const libraries = helpers.size > 0 ? [`${moduleName}Library`] : [];
  const values = [
    ...deferred.map(({ name, elements: names }): Doc => {
      const members = names.map((element) => nameOf(context.modelValue(element)));
      return [nameOf(context.global(name)), ' = ', bracketed('{', members, '}')];
    }),
    ...mentioned.map((element) => `${nameOf(element)} = ${nameOf(element)}`),
  ];
  const entryNames = checked.map(nameOf);
  const config = templates.config({
    provenance: note,
    specification: nameOf(behaviour.at(-1)!),
    constants: values.map((doc) => render(doc, 2)),
    entries: entries.map(({ keyword }, i) => ({ keyword, name: entryNames[i] })),
    mayAlwaysStop: model.mayStop !== undefined && isTrue(model.mayStop),
  });
  const files = [
    { name: `${moduleName}.tla`, text: frame(moduleName, note, libraries, paragraphs) },
    { name: `${moduleName}.cfg`, text: config },
    ...libraries.map((name) => ({ name: `${name}.tla`, text: frame(name, note, [], [library.text]) })),
  ];
  return { files, nameOf, entryNames };
}
