import {
  build,
  globalNames,
  type Claim,
  type Declaration,
  type FreeType,
  type GivenSet,
  type Model,
  type Translation,
} from '@viab/ir';
import { Namer, bracketed, fill, indent, join, newline, provenance, render, type Doc } from '@viab/pretty';
import { define, definitionsOf, labelled } from './definitions.js';
import { FormulaPrinter } from './formulas.js';
import { templates } from './generated/templates.js';
import { B_SPELLING, Names, quoteString } from './names.js';
import { SubstitutionPrinter } from './substitutions.js';
import { untypedBy } from './typing.js';

/** From the names in the B text to the model's. */
export interface Mapping {
  /** Sets, elements, free types, variants, constants, variables and definitions. */
  readonly names: ReadonlyMap<string, string>;
  readonly operations: ReadonlyMap<string, string>;
}

const CLAUSE_MARGIN = 2;

const listed = (separator: Doc, items: readonly Doc[]): Doc | undefined =>
  items.length > 0 ? join([separator, newline], items) : undefined;

/** B wants each constant and variable typed by its clause; the conjuncts added for that are always true. */
function withTyping(declared: readonly Declaration[], claims: readonly Claim[]): Claim[] {
  const predicates = claims.map(({ predicate }) => predicate);
  const typing = untypedBy(declared, predicates).map((variable) => ({
    predicate: build.member(build.name(variable), build.carrier(variable.type)),
  }));
  return [...typing, ...claims];
}

export function translate(model: Model): Translation & { readonly mapping: Mapping } {
  const names = new Names(model);
  const formulas = new FormulaPrinter(model, names);
  const substitutions = new SubstitutionPrinter(formulas);

  const claim = ({ name, predicate }: Claim): Doc =>
    name === undefined
      ? formulas.conjunct(predicate)
      : labelled(name, ['(', indent(formulas.predicate(predicate)), ')']);
  const declarations = (list: readonly Declaration[]): Doc | undefined =>
    list.length > 0 ? formulas.declarations(list, []) : undefined;
  const givenSet = (set: GivenSet): Doc => {
    const elements = set.elements.map((element) => names.value(element));
    return [names.value(set.name), names.staysDeferred(set) ? '' : bracketed(' = {', elements, '}')];
  };
  const freeType = ({ name, variants }: FreeType): Doc => {
    const cases = variants.map((v) => [
      names.value(v.name),
      v.payload ? ['(', formulas.type(v.payload), ')'] : '',
    ]);
    return [names.value(name), ' = ', indent(fill(',', cases))];
  };

  const hasInitialisation = model.variables.length > 0 || model.initialisation.kind !== 'skip';
  const operations = model.operations.map((operation) => substitutions.operation(operation));
  const definitions = definitionsOf(model, formulas);
  const body = {
    CONSTANTS: declarations(model.constants),
    PROPERTIES: listed(' &', withTyping(model.constants, model.assumptions).map(claim)),
    VARIABLES: declarations(model.variables),
    INVARIANT: listed(' &', withTyping(model.variables, model.invariants).map(claim)),
    ASSERTIONS: listed(';', model.assertions.map(claim)),
    INITIALISATION: hasInitialisation ? substitutions.substitution(model.initialisation) : undefined,
    OPERATIONS: listed([';', newline], operations),
  };
  // The sets and libraries come first, but depend on what the formulas mention.
  const scopes = model.sets
    .filter((set) => names.staysDeferred(set))
    .map(({ name, elements }) => define(`scope_${names.value(name)}`, `1..${elements.length}`));
  const clauses = Object.entries({
    SETS: listed(';', model.sets.map(givenSet)),
    FREETYPES: listed(';', model.freeTypes.map(freeType)),
    DEFINITIONS: listed(';', [...[...formulas.libraries].sort().map(quoteString), ...scopes, ...definitions]),
    ...body,
  }).flatMap(([keyword, doc]) => (doc ? [{ keyword, text: render(doc, CLAUSE_MARGIN) }] : []));

  const name = new Namer(B_SPELLING).suggest(model.name);
  const file = {
    name: `${name}.mch`,
    text: templates.machine({ provenance: provenance(model), name, clauses }),
  };
  return {
    files: [file],
    entries: [file.name],
    diagnostics: [],
    mapping: {
      names: new Map(globalNames(model).map((own) => [names.value(own), own])),
      operations: new Map(model.operations.map((own) => [names.operation(own.name), own.name])),
    },
  };
}
