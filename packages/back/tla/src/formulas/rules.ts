// The operators whose translation does not depend on where they stand.
import { OPERATORS, type OperatorName, type Scheme } from '@viab/ir';
import { library, type LibraryOperator } from '../module/library.js';
import { same } from '../syntax/inspect.js';
import { domain, infix, integer, over, prefix, set, text, tuple, type Tla } from '../syntax/tree.js';
import { byScheme, type Rule } from './signatures.js';
import { natural, term, type Term } from './terms.js';

type Rules = Readonly<Partial<Record<OperatorName, Rule>>>;

const binary =
  (operator: string): Rule =>
  (a, b) =>
    infix(a, operator, b);
const standard =
  (name: string): Rule =>
  (...operands) =>
    text(name, ...operands);
const helper =
  (name: LibraryOperator): Rule =>
  (...operands) =>
    library(name, ...operands);
const without = (members: Tla, item: Tla): Tla => infix(members, '\\', set([item]));
const subsets: Rule = (members) => prefix('SUBSET', members);
const relations: Rule = (from, to) => subsets(infix(from, '\\X', to));
const functions: Rule = (from, to) => ({ kind: 'functions', operands: [from, to] });
const injections: Rule = (from, to) =>
  same(from, to) ? text('Permutations', from) : library('Injections', from, to);

/** The members of a set of relations whose domain or range is all of a set. */
const covering = (side: LibraryOperator, whole: Tla, members: Tla): Tla =>
  over('filter', 'rel', members, (relation) => infix(library(side, relation), '=', whole));

/** Over numbers, sets, and relations as sets of pairs. */
const PAIR_RULES: Rules = {
  equivalent: binary('<=>'),
  equal: binary('='),
  notEqual: binary('#'),
  less: binary('<'),
  lessEqual: binary('<='),
  greater: binary('>'),
  greaterEqual: binary('>='),
  add: binary('+'),
  subtract: binary('-'),
  multiply: binary('*'),
  negate: (n) => prefix('-', n),
  min: helper('Min'),
  max: helper('Max'),
  bitAnd: helper('BitAnd'),
  bitOr: helper('BitOr'),
  bitXor: helper('BitXor'),
  naturals: standard('Nat'),
  positives: () => without(text('Nat'), integer(0)),
  interval: binary('..'),
  union: binary('\\cup'),
  intersection: binary('\\cap'),
  difference: binary('\\'),
  product: binary('\\X'),
  properSubset: helper('IsProperSubset'),
  subsets,
  finiteSubsets: subsets,
  nonEmptySubsets: (members) => without(subsets(members), set([])),
  nonEmptyFiniteSubsets: (members) => without(subsets(members), set([])),
  card: standard('Cardinality'),
  unionOf: (sets) => prefix('UNION', sets),
  intersectionOf: helper('Inter'),
  relations,
  totalRelations: (from, to) => covering('Dom', from, relations(from, to)),
  surjectiveRelations: (from, to) => covering('Ran', to, relations(from, to)),
  totalSurjectiveRelations: (from, to) => covering('Ran', to, covering('Dom', from, relations(from, to))),
  domain: helper('Dom'),
  range: helper('Ran'),
  inverse: helper('Inverse'),
  restrictDomain: helper('DomRestrict'),
  subtractDomain: helper('DomSubtract'),
  restrictRange: helper('RanRestrict'),
  subtractRange: helper('RanSubtract'),
  override: helper('Override'),
  image: helper('Image'),
  apply: helper('Apply'),
  compose: helper('Compose'),
  directProduct: helper('DirectProduct'),
  parallelProduct: helper('ParallelProduct'),
  transitiveClosure: helper('Closure1'),
  iterate: helper('Iterate'),
  toRelation: helper('Rel'),
  stringSize: standard('Len'),
  stringConcatenate: binary('\\o'),
};

/** For when every relation among the operands is a TLA+ function; so is the result, if it is a relation. */
const FUNCTION_RULES: Rules = {
  domain,
  range: helper('Range'),
  restrictDomain: helper('KeepKeys'),
  subtractDomain: helper('DropKeys'),
  restrictRange: helper('KeepValues'),
  subtractRange: helper('DropValues'),
  override: (before, changes) => infix(changes, '@@', before),
  image: helper('ValuesAt'),
  compose: helper('AndThen'),
};

/** Their relations are always TLA+ functions: an operand that is not a function is not a sequence either. */
const FUNCTIONAL_RULES: Rules = {
  identity: (members) => over('function', 'x', members, (x) => x),
  totalFunctions: functions,
  partialFunctions: helper('PartialFunctions'),
  totalInjections: injections,
  partialInjections: helper('PartialInjections'),
  totalSurjections: (from, to) => covering('Range', to, functions(from, to)),
  partialSurjections: (from, to) => covering('Range', to, library('PartialFunctions', from, to)),
  totalBijections: (from, to) =>
    same(from, to) ? injections(from, to) : covering('Range', to, injections(from, to)),
  partialBijections: (from, to) => covering('Range', to, library('PartialInjections', from, to)),
  sequences: standard('Seq'),
  nonEmptySequences: (items) => without(text('Seq', items), tuple([])),
  injectiveSequences: helper('InjectiveSequences'),
  nonEmptyInjectiveSequences: (items) => without(library('InjectiveSequences', items), tuple([])),
  permutations: (items) => library('Injections', infix(integer(1), '..', text('Cardinality', items)), items),
  size: standard('Len'),
  concatenate: binary('\\o'),
  prepend: (item, rest) => infix(tuple([item]), '\\o', rest),
  append: standard('Append'),
  reverse: helper('Reverse'),
  first: standard('Head'),
  last: helper('Last'),
  front: helper('Front'),
  tail: standard('Tail'),
  flatten: helper('Flatten'),
  take: helper('Take'),
  drop: helper('Drop'),
};

const isRelation = (scheme: Scheme): boolean => scheme.kind === 'set' && scheme.element.kind === 'pair';

export function plain(name: OperatorName, args: readonly Term[]): Term {
  const functional = FUNCTIONAL_RULES[name];
  if (functional) return byScheme(name, args, functional, 'functions');
  if (name === 'card' && args[0].shape.kind === 'function')
    return term(text('Cardinality', domain(natural(args[0]))));
  const overFunctions = FUNCTION_RULES[name];
  const { parameters } = OPERATORS[name];
  return overFunctions &&
    args.every(({ shape }, i) => !isRelation(parameters[i]) || shape.kind === 'function')
    ? byScheme(name, args, overFunctions, 'functions')
    : byScheme(name, args, PAIR_RULES[name]!);
}
