import { Refusal, error, refuse, type Diagnostic, type Source } from '@viab/ir';
import type * as tree from '../generated/BParser.js';
import type { Equation, FreeType, Machine, Operation, Reference } from './ast.js';
import { collecting, cutDefinitions } from './definitions.js';
import { readFormula, readList, readName, readNames, readTuple } from './formulas.js';
import { readParallel, readSequence } from './statements.js';
import { Tokens, wholeOf } from './tokens.js';

const SYNONYMS = new Map([
  ['INITIALIZATION', 'INITIALISATION'],
  ['EVENTS', 'OPERATIONS'],
]);

export function parseMachine(source: Source): Machine {
  const tokens = new Tokens(wholeOf(source));
  const errors: Diagnostic[] = [];
  const { items, rest } = cutDefinitions(tokens, errors);
  if (rest.length === 0) {
    const help = items.length > 0 ? 'name the machine that uses these definitions' : undefined;
    refuse(
      'B002',
      'the file holds no MACHINE, REFINEMENT or IMPLEMENTATION',
      { source, start: 0, end: 0 },
      help,
    );
  }
  const rule = collecting(errors, () => tokens.parse((parser) => parser.machine(), rest));
  if (!rule) throw new Refusal(errors.sort((a, b) => a.span!.start - b.span!.start));

  const machine: Machine = {
    source,
    name: readName(tokens, rule.NAME()),
    parameters: readNames(tokens, rule.parameters()?.names()),
    package: tokens.pragmasOf(rule.start!, 'package').at(0)?.value,
    importedPackages: tokens.pragmasOf(rule.start!, 'import-package').map(({ value }) => value),
    definitions: items,
    references: [],
    promotes: [],
    sets: [],
    freeTypes: [],
    values: [],
    constants: [],
    variables: [],
    assertions: [],
    operations: [],
    localOperations: [],
  };
  const seen = new Set<string>();
  for (const clause of rule.clause()) {
    const keyword = SYNONYMS.get(clause.start!.text!) ?? clause.start!.text!;
    if (seen.has(keyword)) {
      errors.push(error('B003', `a second ${keyword} clause`, tokens.span(clause.start!), 'merge the two'));
    }
    seen.add(keyword);
    collecting(errors, () => readClause(tokens, keyword, clause, machine));
  }
  if (Boolean(rule.REFINEMENT()) !== seen.has('REFINES')) {
    const message = rule.REFINEMENT()
      ? `this ${rule.start!.text} has no REFINES clause`
      : 'only a REFINEMENT or an IMPLEMENTATION can have a REFINES clause';
    errors.push(error('B003', message, tokens.span(rule.start!)));
  }
  if (errors.length > 0) throw new Refusal(errors);
  return machine;
}

function readClause(tokens: Tokens, keyword: string, clause: tree.ClauseContext, machine: Machine): void {
  const names = readNames(tokens, clause.names());
  const formulas = clause.formula().map((formula) => readFormula(tokens, formula));
  const equations = clause.equation().map((equation) => readEquation(tokens, equation));
  const operations = clause.operation().map((operation) => readOperation(tokens, operation));
  machine.references.push(
    ...clause.reference().map((reference) => readReference(tokens, keyword, reference)),
  );
  machine.freeTypes.push(...clause.freeType().map((freeType) => readFreeType(tokens, freeType)));
  (keyword === 'SETS' ? machine.sets : machine.values).push(...equations);
  (keyword === 'OPERATIONS' ? machine.operations : machine.localOperations).push(...operations);

  if (keyword === 'PROMOTES') machine.promotes.push(...names);
  else if (keyword.endsWith('CONSTANTS')) machine.constants.push(...names);
  else if (keyword.endsWith('VARIABLES')) {
    machine.variables.push(...names.map((name) => ({ name, concrete: /^(CONCRETE|VISIBLE)/.test(keyword) })));
  } else if (keyword === 'CONSTRAINTS') machine.constraints = formulas[0];
  else if (keyword === 'PROPERTIES') machine.properties = formulas[0];
  else if (keyword === 'INVARIANT') machine.invariant = formulas[0];
  else if (keyword === 'ASSERTIONS') machine.assertions.push(...formulas);
  else if (keyword === 'INITIALISATION') machine.initialisation = readSequence(tokens, clause.sequence()!);
}

function readEquation(tokens: Tokens, rule: tree.EquationContext): Equation {
  const value = rule.formula();
  return { name: readName(tokens, rule.NAME()), value: value ? readFormula(tokens, value) : undefined };
}

export function readReference(tokens: Tokens, keyword: string, rule: tree.ReferenceContext): Reference {
  return {
    clause: keyword as Reference['clause'],
    name: readName(tokens, rule.NAME()),
    args: readList(tokens, rule.list()),
    file: tokens.pragmasOf(rule.stop!, 'file').at(0)?.value,
  };
}

function readFreeType(tokens: Tokens, rule: tree.FreeTypeContext): FreeType {
  const parameters = rule.parameters();
  if (parameters) refuse('B006', 'free types with parameters are not supported', tokens.spanOf(parameters));
  return {
    name: readName(tokens, rule.NAME()),
    variants: rule.reference().map((variant) => ({
      name: readName(tokens, variant.NAME()),
      value: variant.list() ? readTuple(tokens, variant.list()!) : undefined,
    })),
  };
}

function readOperation(tokens: Tokens, rule: tree.OperationContext): Operation {
  const refined = rule.refined();
  if (refined && refined.NAME().getText() !== 'ref') {
    refuse('B002', `unexpected \`${refined.NAME().getText()}\`; expected \`=\``, tokens.span(refined.start!));
  }
  return {
    name: readName(tokens, rule.NAME()),
    span: tokens.spanOf(rule),
    parameters: readNames(tokens, rule.parameters()?.names()),
    results: readNames(tokens, rule.names()),
    refines: readNames(tokens, refined?.names()),
    body: readParallel(tokens, rule.parallel()),
  };
}
