// CHOOSE in the model is the least member. TLC's own order depends on the text of the module, so it is spelt out.
import {
  BOOLEAN,
  INTEGER,
  refuse,
  relationType,
  STRING,
  build,
  elementType,
  freeType,
  givenType,
  type Definition,
  type Expr,
  type FreeType,
  type Model,
  type Type,
} from '@viab/ir';
import { library } from '../module/library.js';
import * as tla from '../syntax/tree.js';
import type { Scope } from './context.js';
import { plain } from './rules.js';
import { elementOf } from './shapes.js';
import { partsOfType } from './types.js';
import { asSet, term, type Term } from './terms.js';

const { and, equal, not, op, or } = build;

// No source can spell these names.
const rankName = (type: string): string => `Rank·${type}`;
const beforeName = (type: string): string => `Before·${type}`;

function rank(type: string, value: Expr): Expr {
  const table: Expr = {
    kind: 'call',
    name: rankName(type),
    args: [],
    type: rankType(value.type),
    span: value.span,
  };
  return build.apply(table, value);
}

const rankType = (type: Type): Type => relationType(type, INTEGER);

function lexicographic([[a, b], ...rest]: readonly (readonly Expr[])[]): Expr {
  return rest.length === 0
    ? precedes(a, b)
    : build.conditional(equal(a, b), lexicographic(rest), precedes(a, b));
}

/** As `compareValues(a, b) < 0`. */
function precedes(a: Expr, b: Expr): Expr {
  const both = (part: (e: Expr) => Expr): Expr[] => [part(a), part(b)];
  const { type } = a;
  switch (type.kind) {
    case 'integer':
      return op('less', [a, b]);
    case 'boolean':
      return and([not(a), b]);
    case 'string':
    case 'given':
      return op(
        'less',
        both((e) => rank(type.kind === 'given' ? type.name : 'STRING', e)),
      );
    case 'free':
      return { kind: 'call', name: beforeName(type.name), args: [a, b], type: BOOLEAN, span: a.span };
    case 'pair':
      return lexicographic([both((e) => op('left', [e])), both((e) => op('right', [e]))]);
    case 'record':
      return lexicographic(type.fields.map(({ name }) => both((e) => build.field(e, name))));
    case 'set': {
      const sizes = both((e) => op('card', [e]));
      const unshared = op('union', [op('difference', [a, b]), op('difference', [b, a])]);
      const byMember = and([not(equal(a, b)), build.member(op('choose', [unshared]), a)]);
      return build.conditional(equal(sizes[0], sizes[1]), byMember, op('less', sizes));
    }
  }
}

function variantOrder(free: FreeType): Definition {
  const parameters = ['a', 'b'].map((name) => build.declare(`${name}·0`, freeType(free.name), free.span));
  const [a, b] = parameters.map((parameter) => build.name(parameter));
  const body = free.variants.reduceRight((later, { name, payload }) => {
    const within = payload
      ? precedes(build.payload(free, a, name), build.payload(free, b, name))
      : build.FALSE;
    const ifFirst = or([not(build.isVariant(b, name)), within]);
    return build.conditional(build.isVariant(a, name), ifFirst, and([not(build.isVariant(b, name)), later]));
  }, build.FALSE);
  return { name: beforeName(free.name), span: free.span, parameters, body };
}

/** All the strings that the model can have, unless it computes some. */
function stringsOf(model: Model): string[] | undefined {
  const strings = new Set<string>();
  const parts = new Set<object>([model]);
  for (const part of parts) {
    if ('operator' in part && part.operator === 'stringConcatenate') return undefined;
    if ('value' in part && typeof part.value === 'string') strings.add(part.value);
    for (const inner of Object.values(part)) if (typeof inner === 'object') parts.add(inner);
  }
  return [...strings];
}

/** The definitions that `least` may call. */
export function orderDefinitions(model: Model): Definition[] {
  const strings = stringsOf(model);
  const table = (name: string, type: Type, values: readonly Expr[]): Definition => {
    const maplets = values.map((value, i) => build.pair(value, build.integer(i + 1)));
    return {
      name: rankName(name),
      span: model.span,
      parameters: [],
      body: build.set(elementType(rankType(type)), maplets),
    };
  };
  const literals = strings?.toSorted().map((value) => build.string(value));
  return [
    ...(literals ? [table('STRING', STRING, literals)] : []),
    ...model.sets.map(({ name, elements }) =>
      table(
        name,
        givenType(name),
        elements.map((_, i) => build.element(name, i)),
      ),
    ),
    ...model.freeTypes.map(variantOrder),
  ];
}

export function least(set: Expr, scope: Scope): Term {
  const members = scope.term(set);
  const type = elementType(set.type);
  if (type.kind === 'integer') return plain('min', [members]);
  const shape = elementOf(members.shape);
  if (set.kind === 'set' && set.args.length <= 1)
    return term(
      tla.over('CHOOSE', 'x', asSet(members), () => tla.TRUE),
      shape,
    );
  const { model } = scope.context;
  const hasStrings = partsOfType(type, model).some(({ kind }) => kind === 'string');
  if (hasStrings && !model.definitions.some(({ name }) => name === rankName('STRING'))) {
    refuse('W005', 'TLA+ has no order on computed strings, so it cannot choose the least', set.span);
  }
  const variables = ['a', 'b'].map((name) => scope.analysis.fresh(name, type, set.span));
  const parameters = ['a', 'b'].map((hint) => ({ hint }));
  const inner = scope.bind(
    variables.map(({ name }) => name),
    parameters.map((parameter) => term(tla.ref(parameter), shape)),
  );
  const before = inner.predicate(precedes(build.name(variables[0]), build.name(variables[1])));
  return term(library('Least', asSet(members), tla.lambda(parameters, before)), shape);
}
