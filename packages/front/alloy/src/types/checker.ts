import { refuse, type Span } from '@viab/ir';
import type * as Ast from '../parse/ast.js';
import type { Formula } from '../parse/ast.js';
import {
  INT,
  SEQ_INT,
  STRING,
  multiplicityOf,
  subterms,
  type Declaration,
  type Heading,
  type Module,
  type Routine,
  type Sig,
  type Term,
  type TermOf,
  type Variable,
} from '../resolve/entities.js';
import { metaAtomsIn } from '../resolve/meta.js';
import { callOption, nameOptions } from './names.js';
import { enclosed, isReading, merge, settled, type Option, type Reading } from './readings.js';
import { INTEGERS, arityOf, ofCommonArity, overlaps, product, showType } from './relational.js';
import {
  misfit,
  operatorTerm,
  refuseMultiplicity,
  relevantSorts,
  sortOf,
  takesFormulas,
  withMultiplicity,
  type Sort,
} from './rules.js';

const DEEPEST_MACRO = 20;
const MULTIPLICITIES = new Set(['one', 'lone', 'some', 'set']);
const BUILT_IN_CALLS = new Map([
  ['disj', 'disj'],
  ['pred/totalOrder', 'pred/totalOrder'],
  ['int', 'int'],
  ['sum', 'int'],
]);

/** Where a formula stands. */
export interface Place {
  readonly module: Module;
  /** In a field's bound or a signature's fact. */
  readonly sig?: Sig;
  readonly isInField?: boolean;
  readonly locals?: ReadonlyMap<string, (span: Span) => readonly Option[]>;
  readonly macroDepth?: number;
}

function withVariables(place: Place, variables: readonly Variable[]): Place {
  const locals = new Map(place.locals);
  for (const variable of variables)
    locals.set(variable.name, (span) => [settled({ kind: 'variable', variable, type: variable.type, span })]);
  return { ...place, locals };
}

/** Resolves names by type, and so turns formulas into terms. */
export class Checker {
  formula(formula: Formula, place: Place): Term {
    const { type, resolve } = this.read(formula, place, true);
    if (type)
      refuse(
        'A020',
        `a formula is needed here, but this is a relation of type ${showType(type)}`,
        formula.span,
      );
    return resolve(undefined);
  }

  relation(formula: Formula, place: Place, wanted?: Sort): Term {
    return refuseMultiplicity(this.resolveRelation(this.read(formula, place), formula.span, wanted));
  }

  /** A relation that may have multiplicities. */
  bound(formula: Formula, place: Place): Term {
    return this.resolveRelation(this.readBound(formula, place), formula.span);
  }

  headingOf(routine: Routine): Heading {
    if (typeof routine.heading === 'object') return routine.heading;
    routine.heading = 'pending';
    try {
      const { declarations, place } = this.declare(routine.text.parameters, { module: routine.module });
      const parameters = declarations.flatMap(({ variables }) => variables);
      const twice = parameters.find(
        ({ name }, i) => parameters.findIndex((other) => other.name === name) < i,
      );
      if (twice) refuse('A012', `there is already a parameter \`${twice.name}\``, twice.span);
      const result = routine.text.result && withMultiplicity(this.bound(routine.text.result, place));
      return (routine.heading = { declarations, parameters, result });
    } catch (cause) {
      routine.heading = undefined;
      throw cause;
    }
  }

  bodyOf(routine: Routine): Term {
    if (routine.body) return routine.body;
    const { parameters, result } = this.headingOf(routine);
    const place = withVariables({ module: routine.module }, parameters);
    const body = result
      ? this.relation(routine.text.body, place, result.type)
      : this.formula(routine.text.body, place);
    if (result && arityOf(body.type!) !== arityOf(result.type!))
      refuse(
        'A020',
        `the result is declared as ${showType(result.type)}, but is ${showType(body.type)}`,
        body.span,
      );
    return (routine.body = body);
  }

  expand(
    macro: Ast.Macro,
    module: Module,
    args: readonly (readonly Option[])[],
    from: Place,
    span: Span,
  ): readonly Option[] {
    const { name, parameters, body } = macro;
    if (args.length < parameters.length) {
      const fail = (): never =>
        refuse(
          'A022',
          `the macro ${name.text} takes ${parameters.length} arguments, not ${args.length}`,
          span,
        );
      return [{ macro, module, args, fail }];
    }
    const macroDepth = (from.macroDepth ?? 0) + 1;
    if (macroDepth > DEEPEST_MACRO) refuse('A023', `the macro ${name.text} expands without end`, span);
    const locals = new Map(parameters.map(({ text }, i) => [text, () => enclosed(args[i])]));
    return enclosed(this.options(body, { module, locals, macroDepth }));
  }

  private resolveRelation({ type, resolve }: Reading, span: Span, wanted?: Sort): Term {
    if (!type) refuse('A020', 'a set or relation is needed here, but this is a formula', span);
    // The declared type only breaks a tie: alone, a name keeps all its readings of that arity.
    if (!wanted || ofCommonArity(type, wanted).length === 0) return resolve(type);
    return resolve(overlaps(type, wanted) ? wanted : ofCommonArity(type, wanted));
  }

  private read(formula: Formula, place: Place, prefersFormula = false): Reading {
    return merge(this.options(formula, place), formula.span, prefersFormula);
  }

  private readBound(formula: Formula, place: Place): Reading {
    if (formula.kind !== 'unary' || !MULTIPLICITIES.has(formula.operator)) return this.read(formula, place);
    return this.operation(`${formula.operator} of`, [this.read(formula.operand, place)], formula.span);
  }

  private options(formula: Formula, place: Place): readonly Option[] {
    const { span } = formula;
    const operation = (operator: string, operands: readonly Formula[]): Option[] => [
      this.operation(
        operator,
        operands.map((operand) => this.read(operand, place, takesFormulas(operator))),
        span,
      ),
    ];
    switch (formula.kind) {
      case 'name':
        return nameOptions(this, formula, place);
      case 'number':
        return [settled({ ...formula, type: INTEGERS })];
      case 'string':
        return [settled({ ...formula, type: [[STRING]] })];
      case 'block':
        if (formula.items.length === 1) return enclosed(this.options(formula.items[0], place));
        return [
          settled(
            operatorTerm(
              'and',
              formula.items.map((item) => this.formula(item, place)),
              span,
            ),
          ),
        ];
      case 'unary':
        if (formula.operator === 'set') return [this.readBound(formula, place)];
        if (formula.operator !== 'seq') return operation(formula.operator, [formula.operand]);
        return [
          this.arrow(
            [
              settled({ kind: 'sig', sig: SEQ_INT, type: [[SEQ_INT]], span }),
              this.read(formula.operand, place),
            ],
            ['set', 'seq'],
            span,
          ),
        ];
      case 'arrow':
        return [
          this.arrow(
            [this.readBound(formula.left, place), this.readBound(formula.right, place)],
            formula.multiplicities,
            span,
          ),
        ];
      case 'binary': {
        const { operator, left, right } = formula;
        if (operator === '.') return this.applied(right, [left], place, span);
        if (operator !== 'in') return operation(operator, [left, right]);
        return [this.operation('in', [this.read(left, place), this.readBound(right, place)], span)];
      }
      case 'box':
        return this.applied(formula.target, formula.args, place, span);
      case 'if': {
        const then = this.read(formula.then, place);
        const operands = [
          this.read(formula.condition, place, true),
          then,
          this.read(formula.else, place, !then.type),
        ];
        return [this.operation('if', operands, span)];
      }
      case 'let':
        return [this.let(formula, place)];
      case 'quantified':
        return [settled(this.quantified(formula, place))];
    }
  }

  private operation(operator: string, operands: readonly Reading[], span: Span): Reading {
    const option = this.attempt(operator, operands, span);
    return isReading(option) ? option : option.fail();
  }

  private attempt(operator: string, operands: readonly Reading[], span: Span, origin?: string): Option {
    const sorts = operands.map(({ type }) => type);
    const type = sortOf(operator, sorts);
    if (type?.length === 0) return { fail: () => misfit(operator, sorts, span) };
    const resolve = (wanted: Sort): Term => {
      const relevant = relevantSorts(operator, wanted, sorts);
      return operatorTerm(
        operator,
        operands.map((operand, i) => operand.resolve(relevant[i])),
        span,
      );
    };
    const weight = operands.reduce((sum, operand) => sum + operand.weight, 0);
    return { type, weight, origin, resolve };
  }

  private arrow(
    operands: readonly Reading[],
    multiplicities: TermOf<'arrow'>['multiplicities'],
    span: Span,
  ): Reading {
    const sorts = operands.map(({ type }) => type);
    const { type, weight } = this.operation('->', operands, span);
    const resolve = (wanted: Sort): Term => {
      const [left, right] = relevantSorts('->', wanted, sorts).map((part, i) => operands[i].resolve(part));
      return {
        kind: 'arrow',
        args: [left, right],
        multiplicities,
        type: product(left.type!, right.type!),
        span,
      };
    };
    return { type, weight, resolve };
  }

  /** `target[a, b]`, which is also `b.(a.target)`: a call, a macro's expansion or a join. */
  private applied(target: Formula, args: readonly Formula[], place: Place, span: Span): readonly Option[] {
    const builtIn = target.kind === 'name' && BUILT_IN_CALLS.get(target.name);
    if (builtIn) {
      if (args.length === 0 || (builtIn === 'int' && args.length > 1))
        refuse('A022', `\`${target.name}\` cannot take ${args.length} arguments`, span);
      return [
        this.operation(
          builtIn,
          args.map((arg) => this.read(arg, place)),
          span,
        ),
      ];
    }
    const isCast = target.kind === 'name' && target.name === INT.name && args.length === 1;
    return args.reduce(
      (options, arg): readonly Option[] => {
        const given = this.options(arg, place);
        const [first] = options;
        if ('macro' in first)
          return this.expand(first.macro, first.module, [...first.args, given], place, span);
        const left = merge(given, arg.span, false);
        if (isCast && left.type && overlaps(left.type, INTEGERS)) return [left];
        return options.map((option) => {
          if (isReading(option)) return this.attempt('.', [left, option], span, option.origin);
          const isOpen =
            'routine' in option && option.args.length < this.headingOf(option.routine).parameters.length;
          return isOpen
            ? callOption(this, option.routine, [...option.args, left], option.weight, span)
            : option;
        });
      },
      this.options(target, place),
    );
  }

  private let(
    { name, value: text, body: inner, span }: Extract<Formula, { kind: 'let' }>,
    place: Place,
  ): Reading {
    const reading = this.read(text, place);
    const value = refuseMultiplicity(reading.resolve(reading.type));
    const variable = { name: name.text, span: name.span, type: value.type!, value };
    const { type, weight, resolve } = this.read(inner, withVariables(place, [variable]));
    return {
      type,
      weight,
      resolve(wanted) {
        const body = refuseMultiplicity(resolve(wanted));
        return { kind: 'let', variable, value, body, type: body.type, span };
      },
    };
  }

  private declare(
    texts: readonly Ast.Declaration[],
    outer: Place,
  ): { declarations: Declaration[]; place: Place } {
    let place = outer;
    const declarations = texts.map((text): Declaration => {
      if (text.isVariable || text.isPrivate || text.isDefined || text.hasDisjointValues)
        refuse(
          'A001',
          'only a field can be `var`, `private`, defined by `=`, or have `disj` after its colon',
          text.span,
        );
      const bound = withMultiplicity(this.bound(text.bound, place));
      const variables = text.names.map(({ text: name, span }) => ({ name, span, type: bound.type! }));
      place = withVariables(place, variables);
      return { variables, areDisjoint: text.areDisjoint, bound };
    });
    return { declarations, place };
  }

  private quantified(
    { quantifier, declarations: texts, body: text, span }: Extract<Formula, { kind: 'quantified' }>,
    outer: Place,
  ): Term {
    const { declarations, place } = this.declare(texts, outer);
    const [{ variables, bound }] = declarations;
    const isSingle = declarations.length === 1 && variables.length === 1 && multiplicityOf(bound) === 'one';
    const atoms =
      isSingle && (quantifier === 'all' || quantifier === 'some') ? metaAtomsIn(bound.type!) : undefined;
    if (atoms) {
      // The body has another type for each meta atom, so it is read once for each.
      const cases = atoms.map((sig) => {
        const atom: Term = { kind: 'sig', sig, type: [[sig]], span };
        const locals = new Map(outer.locals).set(variables[0].name, () => [settled(atom)]);
        const operands = [
          operatorTerm('in', [atom, subterms(bound)[0]], span),
          this.formula(text, { ...outer, locals }),
        ];
        return operatorTerm(quantifier === 'all' ? 'implies' : 'and', operands, span);
      });
      return operatorTerm(quantifier === 'all' ? 'and' : 'or', cases, span);
    }
    const shared = { kind: 'quantified', quantifier, declarations, span } as const;
    if (quantifier !== 'sum' && quantifier !== 'comprehension')
      return { ...shared, body: this.formula(text, place) };
    const wide = declarations.find(({ bound }) => multiplicityOf(bound) !== 'one');
    if (wide) refuse('A021', `a variable of a ${quantifier} must be one atom of a set`, wide.bound.span);
    if (quantifier === 'sum')
      return {
        ...shared,
        body: this.operation('int', [this.read(text, place)], text.span).resolve(INTEGERS),
        type: INTEGERS,
      };
    const type = declarations
      .flatMap(({ variables }) => variables.map((variable) => variable.type))
      .reduce(product);
    return { ...shared, body: this.formula(text, place), type };
  }
}
