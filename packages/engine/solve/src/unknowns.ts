// Gives each unknown a term: what an equation says it is, or else new inputs within its bounds.
import { sourceName } from '@viab/analysis';
import { Undecided, pairValue, setValue, type Expr, type Type, type Value } from '@viab/ir';
import { exactlyOne } from './circuit/counting.js';
import { Bounds, definitionIn, list, sizeOf, type Domain } from './encode/bounds.js';
import type { Encoder } from './encode/encoder.js';
import type { Id } from './encode/pool.js';
import type { Table, Term } from './encode/terms.js';
import type { Unknown } from './skolem.js';

/** An integer with more values than this is a word. */
const MOST_INTEGER_CASES = 64;

/** An unknown that has inputs of its own. */
export interface Free {
  readonly name: string;
  readonly term: Term;
  /** Its place among the circuit's inputs. */
  readonly firstInput: number;
  readonly inputCount: number;
}

/** Stands in for an unknown that can have no value. */
export function someValue(encoder: Encoder, type: Type, enclosing: readonly string[] = []): Value {
  const { sets, freeTypes } = encoder.analysis.model;
  const some = (inner: Type): Value =>
    someValue(encoder, inner, type.kind === 'free' ? [...enclosing, type.name] : enclosing);
  // prettier-ignore
  switch (type.kind) {
    case 'integer': return 0n;
    case 'boolean': return false;
    case 'string': return '';
    case 'set': return setValue([]);
    case 'pair': return pairValue(some(type.left), some(type.right));
    case 'record': return { kind: 'record', fields: type.fields.map(({ name, type }) => ({ name, value: some(type) })) };
    case 'given': return { kind: 'element', index: 0, name: sets.find(({ name }) => name === type.name)!.elements[0] };
    case 'free': {
      const { variants, span } = freeTypes.find(({ name }) => name === type.name)!;
      if (enclosing.includes(type.name)) throw new Undecided(`the solver finds no value of ${type.name}`, span);
      const index = Math.max(0, variants.findIndex(({ payload }) => !payload));
      const { name, payload } = variants[index];
      return { kind: 'variant', index, name, ...(payload && { payload: some(payload) }) };
    }
  }
}

function fresh(encoder: Encoder, domain: Domain): Term {
  const { terms, circuit } = encoder;
  const inputs = (ids: readonly Id[]): Table => new Map(ids.map((id) => [id, circuit.input()]));
  if (domain.kind === 'subsets') return terms.ofMembers(inputs(domain.of));
  if (domain.kind === 'tuples')
    return terms.ofParts(
      domain.parts.map((part) => fresh(encoder, part)),
      domain.fields,
    );
  if (domain.kind === 'range' && sizeOf(domain) > MOST_INTEGER_CASES)
    return terms.ofWord(terms.arithmetic.fresh(domain));
  const values = list(terms, domain);
  if (values.length === 1) return terms.constant(values[0]);
  if (values.length === 2) {
    const input = circuit.input();
    return terms.ofCases(new Map(values.map((id, i) => [id, i === 0 ? -input : input])));
  }
  const cases = inputs(values);
  circuit.require(exactlyOne(circuit, cases.values()));
  return terms.ofCases(cases);
}

export function declareUnknowns(encoder: Encoder, unknowns: readonly Unknown[]): Free[] {
  const { analysis, globals, circuit } = encoder;
  const open = new Map(unknowns.map((unknown) => [unknown.variable.name, unknown]));
  const isClosed = (e: Expr): boolean => ![...analysis.reads(e)].some((name) => open.has(name));
  const bounds = new Bounds(encoder, undefined, isClosed);
  const free: Free[] = [];

  const equations = ({ variable, facts }: Unknown): Expr[] =>
    facts.flatMap((fact) => definitionIn(fact, variable.name) ?? []);
  const settle = (name: string, term: Term): boolean => (globals.set(name, term), open.delete(name));
  const define = (unknown: Unknown): boolean => {
    const value = equations(unknown).find(isClosed);
    return (
      !!value && settle(unknown.variable.name, encoder.isolated(() => encoder.term(value, undefined)).value)
    );
  };
  const allot = ({ variable: { name, type } }: Unknown, domain: Domain | undefined): boolean => {
    if (!domain) return false;
    if (sizeOf(domain) === 0)
      return settle(name, encoder.terms.constant(encoder.pool.id(someValue(encoder, type))));
    const firstInput = circuit.inputs.length;
    const term = fresh(encoder, domain);
    free.push({ name, term, firstInput, inputCount: circuit.inputs.length - firstInput });
    return settle(name, term);
  };
  const bound = (unknown: Unknown): boolean => allot(unknown, bounds.stated(unknown.variable, unknown.facts));
  const byType = (unknown: Unknown): boolean => allot(unknown, bounds.whole(unknown.variable.type));
  const isPlain = (unknown: Unknown): boolean => equations(unknown).length === 0;

  while (open.size > 0) {
    const waiting = [...open.values()];
    const isFlag = (unknown: Unknown): boolean => unknown.variable.type.kind === 'boolean';
    const settled = waiting.filter(
      (unknown) =>
        define(unknown) || (isPlain(unknown) && (isFlag(unknown) ? byType(unknown) : bound(unknown))),
    );
    if (
      settled.length > 0 ||
      waiting.some(bound) ||
      waiting.filter(isPlain).some(byType) ||
      waiting.some(byType)
    )
      continue;
    const { name, span } = (waiting.find(isPlain) ?? waiting[0]).variable;
    throw new Undecided(
      `the solver finds no small finite bound for \`${sourceName(name)}\``,
      span,
      'state a finite set that holds it',
    );
  }
  return free;
}
