// A binder is expanded: each value that its variables may take is visited, with the condition for taking it.
import {
  Undecided,
  build,
  conjuncts,
  freeNames,
  isOperator,
  type Declaration,
  type Expr,
  type ExprOf,
} from '@viab/ir';
import { FALSE, TRUE, type Literal } from '../circuit/circuit.js';
import { Bounds, definitionIn, list, sizeOf } from './bounds.js';
import type { Encoder } from './encoder.js';
import type { Id } from './pool.js';
import { filter, rowOf, unite } from './relations.js';
import { bind, type Scope } from './scope.js';
import { MOST_CASES, MOST_VALUES, type Table, type Term } from './terms.js';

type Open = readonly Declaration[];

const mentions = (e: Expr, open: Open): boolean => open.some(({ name }) => freeNames(e).has(name));

/** The variables of a pattern of nested pairs, whose other leaves are closed; nothing if it is not one. */
function variablesOf(pattern: Expr, open: Open): string[] | undefined {
  if (!mentions(pattern, open)) return [];
  if (pattern.kind === 'name') return [pattern.name];
  if (!isOperator(pattern, 'pair')) return undefined;
  const [left, right] = pattern.args.map((side) => variablesOf(side, open));
  return left && right && !left.some((name) => right.includes(name)) ? [...left, ...right] : undefined;
}

class Expansion {
  constructor(
    private readonly encoder: Encoder,
    private readonly visit: (scope: Scope, condition: Literal) => void,
  ) {}

  run(open: Open, predicates: readonly Expr[], scope: Scope, given: Literal): void {
    const { encoder } = this;
    encoder.step();
    let condition = given;
    let passed = 0;
    for (
      ;
      condition !== FALSE && passed < predicates.length && !mentions(predicates[passed], open);
      passed++
    ) {
      const literal = encoder.under([condition], () => encoder.holds(predicates[passed], scope));
      condition = encoder.circuit.and(condition, literal);
    }
    if (condition === FALSE) return;
    if (open.length === 0) return encoder.under([condition], () => this.visit(scope, condition));
    const rest = predicates.slice(passed);
    if (rest.length === 0 || !this.generate(open, rest, scope, condition))
      this.search(open, rest, scope, condition);
  }

  /** Takes values straight from a first conjunct `x = e` or `pattern : S`, which then needs no test. */
  private generate(open: Open, [first, ...rest]: readonly Expr[], scope: Scope, condition: Literal): boolean {
    const { encoder } = this;
    const { terms, circuit, pool, analysis } = encoder;
    for (const variable of open) {
      const value = definitionIn(first, variable.name);
      if (!value || mentions(value, open)) continue;
      const term = encoder.under([condition], () => encoder.term(value, scope));
      this.run(
        open.filter((other) => other !== variable),
        rest,
        bind(scope, variable.name, term),
        condition,
      );
      return true;
    }
    if (!isOperator(first, 'member') || mentions(first.args[1], open) || analysis.isHuge(first.args[1]))
      return false;
    const names = variablesOf(first.args[0], open);
    if (!names) return false;

    const value = (e: Expr): Term => encoder.under([condition], () => encoder.term(e, scope));
    let pattern = first.args[0];
    let members = terms.members(value(first.args[1]));
    while (isOperator(pattern, 'pair') && !mentions(pattern.args[0], open)) {
      const key = value(pattern.args[0]).constant;
      if (key === undefined) break;
      [members, pattern] = [rowOf(terms, members, key), pattern.args[1]];
    }
    const others = open.filter(({ name }) => !names.includes(name));
    for (const [member, present] of members) {
      let [inner, matches] = [scope, circuit.and(condition, present)];
      const match = (part: Expr, id: Id): void => {
        if (!mentions(part, open))
          matches = circuit.and(matches, terms.equal(value(part), terms.constant(id)));
        else if (part.kind === 'name') inner = bind(inner, part.name, terms.constant(id));
        else if (part.kind === 'operator') part.args.forEach((side, i) => match(side, pool.parts[id][i]));
      };
      match(pattern, member);
      this.run(others, rest, inner, matches);
    }
    return true;
  }

  /** Tries each value of the first variable that has a bound. */
  private search(open: Open, predicates: readonly Expr[], scope: Scope, condition: Literal): void {
    const { encoder } = this;
    const { terms } = encoder;
    const bounds = new Bounds(encoder, scope, (e) => !mentions(e, open));
    for (const isStated of [true, false]) {
      for (const variable of open) {
        const domain = isStated ? bounds.stated(variable, predicates) : bounds.whole(variable.type);
        const isOverSets = domain?.kind === 'subsets';
        if (!domain || sizeOf(domain) > (isOverSets ? MOST_CASES / encoder.setCases : MOST_VALUES)) continue;
        const others = open.filter((other) => other !== variable);
        const { setCases } = encoder;
        if (isOverSets) encoder.setCases *= sizeOf(domain);
        try {
          for (const id of list(terms, domain))
            this.run(others, predicates, bind(scope, variable.name, terms.constant(id)), condition);
        } finally {
          encoder.setCases = setCases;
        }
        return;
      }
    }
    throw unbounded(open[0]);
  }
}

function unbounded({ name, span, type }: Declaration): Undecided {
  if (type.kind !== 'set')
    return new Undecided(
      `the solver finds no small finite bound for \`${name}\``,
      span,
      `bound it, as in \`${name} : 0..100\``,
    );
  const message = `\`${name}\` ranges over sets: the quantifier cannot be skolemised, and has too many values to expand`;
  return new Undecided(message, span, 'make it an outermost existential, or shrink the sets');
}

/** The body for each solution that may exist, with the condition that it does. */
function instances<T>(
  encoder: Encoder,
  e: ExprOf<'binder'>,
  scope: Scope,
  body: (scope: Scope) => T,
): [Literal, T][] {
  const found: [Literal, T][] = [];
  new Expansion(encoder, (inner, condition) => void found.push([condition, body(inner)])).run(
    e.variables,
    conjuncts(e.where),
    scope,
    TRUE,
  );
  return found;
}

export function quantify(encoder: Encoder, e: ExprOf<'binder'>, scope: Scope): Literal {
  const { circuit } = encoder;
  const sign = e.binder === 'exists' ? 1 : -1;
  const cases = instances(encoder, e, scope, (inner) => sign * encoder.holds(e.body, inner));
  return sign * circuit.any(cases.map(([condition, body]) => circuit.and(condition, body)));
}

export function binderTerm(encoder: Encoder, e: ExprOf<'binder'>, scope: Scope): Term {
  const { terms, circuit, integers } = encoder;
  const tuple = (inner: Scope): Term => encoder.term(tupleOf(e), inner);
  const values = instances(encoder, e, scope, (inner) =>
    e.binder === 'lambda'
      ? terms.ofParts([tuple(inner), encoder.term(e.body, inner)])
      : encoder.term(e.body, inner),
  );
  const gather = (table: (term: Term) => Table): Table =>
    terms.table((add) => {
      for (const [condition, term] of values)
        table(term).forEach((literal, id) => add(id, circuit.and(condition, literal)));
    });
  switch (e.binder) {
    case 'sum':
      return integers.sum(values);
    case 'product': {
      const one = terms.integer(1n);
      return values.reduce(
        (total, [condition, term]) => integers.apply('multiply', total, terms.choose(condition, term, one)),
        one,
      );
    }
    case 'union':
      return terms.ofMembers(gather((term) => terms.members(term)));
    case 'intersection': {
      encoder.failIf(-circuit.any(values.map(([condition]) => condition)));
      const inAll = (id: Id): Literal =>
        circuit.all(
          values.map(([condition, term]) => circuit.or(-condition, terms.members(term).get(id) ?? FALSE)),
        );
      return terms.ofMembers(
        filter(
          terms,
          unite(
            terms,
            values.map(([, term]) => terms.members(term)),
          ),
          inAll,
        ),
      );
    }
    default:
      return terms.ofMembers(gather((term) => terms.cases(term)));
  }
}

const tuples = new WeakMap<Expr, Expr>();

function tupleOf(e: ExprOf<'binder'>): Expr {
  if (!tuples.has(e)) tuples.set(e, build.tupleOf(e.variables));
  return tuples.get(e)!;
}
