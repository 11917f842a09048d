import {
  OPERATORS,
  build,
  elementType,
  expectType,
  freeNames,
  freshName,
  instantiate,
  isOperator,
  isTrue,
  refuse,
  type Declaration,
  type Expr,
  type ExprOf,
  type Model,
  type Type,
} from '@viab/ir';
import { align, applied, bracketed, fill, group, indent, join, line, softLine, type Doc } from '@viab/pretty';
import { quoteName, quoteString, type Names } from './names.js';
import { showsType, untypedBy } from './typing.js';

/** Text, and how tightly its outermost operator binds. */
interface Phrase {
  readonly doc: Doc;
  readonly precedence: number;
}

/** B keeps predicates and expressions apart, where the model has one kind of BOOL formula. */
type Sort = 'predicate' | 'expression';

const CLOSED = 300;
const POSTFIX = OPERATORS.inverse.precedence;
const COMPARISON = OPERATORS.equal.precedence;
const BINDERS = { lambda: '%', sum: 'SIGMA', product: 'PI', union: 'UNION', intersection: 'INTER' };

const closed = (...doc: Doc[]): Phrase => ({ doc, precedence: CLOSED });
const parenthesised = (doc: Doc): Doc => ['(', align(doc), ')'];
const atLeast = (precedence: number, phrase: Phrase): Doc =>
  phrase.precedence < precedence ? parenthesised(phrase.doc) : phrase.doc;

const comparison = (left: Doc, operator: string, right: Doc): Phrase => ({
  doc: group(left, ` ${operator}`, indent(line, right)),
  precedence: COMPARISON,
});

/** The sort of a formula's own notation; undefined for those that B has in both. */
function sortOf(e: Expr): Sort | undefined {
  if (e.type.kind !== 'boolean') return 'expression';
  if (e.kind === 'boolean' || e.kind === 'if' || e.kind === 'let') return undefined;
  if (e.kind === 'operator')
    return OPERATORS[e.operator].result.kind === 'boolean' ? 'predicate' : 'expression';
  return e.kind === 'binder' || e.kind === 'isVariant' || e.kind === 'call' ? 'predicate' : 'expression';
}

const tupleItems = (e: Expr): Expr[] => (isOperator(e, 'pair') ? [...tupleItems(e.args[0]), e.args[1]] : [e]);

function isTupleOf(variables: readonly Declaration[], e: Expr): boolean {
  const items = tupleItems(e);
  return (
    items.length === variables.length &&
    items.every((item, i) => item.kind === 'name' && item.name === variables[i].name)
  );
}

export class FormulaPrinter {
  constructor(
    private readonly model: Model,
    readonly names: Names,
    /** The ProB libraries that the formulas so far need. */
    readonly libraries = new Set<string>(),
    /** In a predicate over a step, the state variables: `x$0` before it and `x` after it. */
    private readonly stepping: ReadonlySet<string> = new Set(),
  ) {}

  predicate(e: Expr): Doc {
    return this.phrase(e, 'predicate').doc;
  }

  /** A predicate as one of several that are joined by `&`. */
  conjunct(e: Expr): Doc {
    return atLeast(COMPARISON, this.phrase(e, 'predicate'));
  }

  stepPredicate(e: Expr): Doc {
    const variables = new Set(this.model.variables.map(({ name }) => name));
    return new FormulaPrinter(this.model, this.names, this.libraries, variables).predicate(e);
  }

  expression(e: Expr): Doc {
    return this.phrase(e, 'expression').doc;
  }

  /** The arguments of `f(a, b)`, which is `f(a |-> b)`. */
  argument(e: Expr): Doc {
    const items = tupleItems(e).map((item) => this.expression(item));
    return bracketed('(', items, ')');
  }

  type(type: Type): Doc {
    return this.carrier(type).doc;
  }

  /** A list of new names; those in `untyped` carry their type in a pragma. */
  declarations(variables: readonly Declaration[], untyped: readonly Declaration[]): Doc {
    const declare = (variable: Declaration): Doc => [
      this.names.value(variable.name),
      untyped.includes(variable) ? [' /*@type ', this.type(variable.type), ' */'] : '',
    ];
    return align(fill(',', variables.map(declare)));
  }

  /** `x BE x = value`, as it follows `LET`. */
  binding(variable: Declaration, value: Expr): Doc {
    const equation = build.equal(build.name(variable), value);
    const declared = this.declarations([variable], untypedBy([variable], [equation]));
    return [declared, ' BE ', this.predicate(equation)];
  }

  private phrase(e: Expr, sort: Sort): Phrase {
    const own = sortOf(e) ?? sort;
    const phrase = this.inOwnSort(e, own);
    if (own === sort) return phrase;
    return sort === 'predicate'
      ? comparison(phrase.doc, '=', 'TRUE')
      : closed('bool', parenthesised(phrase.doc));
  }

  private operand(e: Expr, precedence: number): Doc {
    return atLeast(precedence, this.phrase(e, 'expression'));
  }

  private inOwnSort(e: Expr, sort: Sort): Phrase {
    const { names } = this;
    const all = (args: readonly Expr[]): Doc[] => args.map((arg) => this.expression(arg));
    switch (e.kind) {
      case 'integer':
        return { doc: String(e.value), precedence: e.value < 0n ? OPERATORS.negate.precedence : CLOSED };
      case 'boolean':
        return closed(sort === 'predicate' ? `b${e.value}` : String(e.value).toUpperCase());
      case 'string':
        return closed(quoteString(e.value));
      case 'element':
        return closed(names.element(expectType(e.type, 'given').name, e.index));
      case 'carrier':
        return this.carrier(elementType(e.type));
      case 'name':
        return closed(names.value(e.name), this.stepping.has(e.name) ? '$0' : '');
      case 'next':
        return closed(names.value(e.name), this.stepping.has(e.name) ? '' : '$1');
      case 'operator':
        return this.operator(e);
      case 'set':
        return closed(bracketed('{', all(e.args), '}'));
      case 'sequence':
        return closed(bracketed('[', all(e.args), ']'));
      case 'record':
        return this.fields('rec', e.type, all(e.args));
      case 'struct':
        return this.fields('struct', elementType(e.type), all(e.args));
      case 'field':
        return closed(this.operand(e.record, CLOSED), "'", quoteName(e.field));
      case 'construct':
        return closed(
          names.value(e.variant),
          e.args.map((payload) => this.argument(payload)),
        );
      case 'isVariant':
        return this.variantTest(e);
      case 'payload':
        return closed(names.value(e.variant), '~', parenthesised(this.expression(e.value)));
      case 'if':
        return closed(align(group('IF ', this.branches(e, sort), line, 'END')));
      case 'let':
        return this.letIn(e, sort);
      case 'binder':
        return this.binder(e);
      case 'call':
        return closed(e.args.length === 0 ? names.value(e.name) : applied(names.value(e.name), all(e.args)));
      case 'external':
        return refuse('W001', `\`${e.name}\` has no meaning in viab, and cannot be translated`, e.span);
    }
  }

  private carrier(type: Type): Phrase {
    switch (type.kind) {
      case 'given':
      case 'free':
        return closed(this.names.value(type.name));
      case 'set':
        return closed('POW(', this.type(type.element), ')');
      case 'pair': {
        const { precedence } = OPERATORS.product;
        return { doc: [this.type(type.left), ' * ', atLeast(CLOSED, this.carrier(type.right))], precedence };
      }
      case 'record':
        return this.fields(
          'struct',
          type,
          type.fields.map((field) => this.type(field.type)),
        );
      default:
        return closed({ integer: 'INTEGER', boolean: 'BOOL', string: 'STRING' }[type.kind]);
    }
  }

  /** Fields are quoted and never renamed, since their order decides the order of records. */
  private fields(keyword: string, type: Type, values: readonly Doc[]): Phrase {
    const fields = expectType(type, 'record').fields.map(({ name }, i) => [quoteName(name), ': ', values[i]]);
    return closed(applied(keyword, fields));
  }

  private variantTest({ value, variant }: ExprOf<'isVariant'>): Phrase {
    const { variants } = this.model.freeTypes.find(
      ({ name }) => name === expectType(value.type, 'free').name,
    )!;
    const name = this.names.value(variant);
    return variants.find((candidate) => candidate.name === variant)!.payload
      ? comparison(this.expression(value), ':', `ran(${name})`)
      : comparison(this.expression(value), '=', name);
  }

  private letIn({ variable, value, body }: ExprOf<'let'>, sort: Sort): Phrase {
    // In B the value is in the scope of the new name.
    const isTaken = (name: string): boolean =>
      freeNames(value).has(name) || (name !== variable.name && freeNames(body).has(name));
    const own = isTaken(variable.name)
      ? { ...variable, name: freshName(`${variable.name}′`, isTaken) }
      : variable;
    const inner = own === variable ? body : instantiate([variable], [build.name(own)], body);
    const text = indent(line, this.phrase(inner, sort).doc);
    return closed(align(group('LET ', this.binding(own, value), ' IN', text, line, 'END')));
  }

  private branches(e: ExprOf<'if'>, sort: Sort): Doc {
    const branch = (body: Expr): Doc => indent(line, this.phrase(body, sort).doc);
    return [
      group(align(this.predicate(e.condition)), ' THEN', branch(e.then)),
      line,
      e.else.kind === 'if' ? ['ELSIF ', this.branches(e.else, sort)] : group('ELSE', branch(e.else)),
    ];
  }

  private binder({ binder, variables, where, body }: ExprOf<'binder'>): Phrase {
    const declared = this.declarations(variables, untypedBy(variables, [where]));
    const bound = variables.length === 1 && binder !== 'collect' ? declared : ['(', declared, ')'];
    const over = (symbol: string, inner: Doc): Phrase => {
      const list = /\w/.test(symbol) ? ['(', declared, ')'] : bound;
      return closed(group(symbol, list, '.(', indent(softLine, inner), ')'));
    };
    const mapping = (): Doc => group(this.predicate(where), ' |', line, this.expression(body));
    switch (binder) {
      case 'forall':
        return over('!', this.predicate(build.implies(where, body)));
      case 'exists':
        return over('#', this.predicate(isTrue(body) ? where : build.and([where, body])));
      case 'collect':
        return isTupleOf(variables, body)
          ? closed(group('{', declared, ' |', indent(line, this.predicate(where)), '}'))
          : closed(group('{', bound, '.', indent(softLine, mapping()), '}'));
      default:
        return over(BINDERS[binder], mapping());
    }
  }

  private connective(e: ExprOf<'operator'>): Phrase {
    const { spelling, precedence } = OPERATORS[e.operator];
    // Tools disagree on the priority of `<=>`, and `&` and `or` have the same.
    const least = e.operator === 'equivalent' ? CLOSED : precedence + 1;
    const operands = e.args.map((arg) => atLeast(least, this.phrase(arg, 'predicate')));
    const doc =
      e.operator === 'implies'
        ? group(operands[0], ' =>', indent(line, operands[1]))
        : group(join([` ${spelling}`, line], operands));
    return { doc, precedence: Math.min(precedence, OPERATORS.and.precedence) };
  }

  private operator(e: ExprOf<'operator'>): Phrase {
    const { spelling, fixity, precedence, library } = OPERATORS[e.operator];
    if (library) this.libraries.add(library);
    const args = withTypeShown(e);
    switch (e.operator) {
      case 'and':
      case 'or':
      case 'implies':
      case 'equivalent':
        return this.connective(e);
      case 'not':
        return sortOf(args[0]) === 'expression'
          ? comparison(this.expression(args[0]), '=', 'FALSE')
          : closed('not', parenthesised(this.predicate(args[0])));
      case 'apply':
        return closed(this.operand(args[0], POSTFIX), this.argument(args[1]));
      case 'image':
        return closed(this.operand(args[0], POSTFIX), '[', align(this.expression(args[1])), ']');
      case 'compose':
      case 'parallelProduct': {
        const [left, right] = args.map((arg) => this.expression(arg));
        return closed(parenthesised(group(left, ` ${spelling}`, line, right)));
      }
    }
    switch (fixity) {
      case 'constant':
        return closed(spelling);
      case 'prefix':
        return { doc: [spelling, this.operand(args[0], POSTFIX)], precedence };
      case 'postfix':
        return { doc: [this.operand(args[0], POSTFIX), spelling], precedence };
      case 'left':
      case 'right':
        return this.infix(e);
      default:
        return closed(
          applied(
            spelling,
            args.map((arg) => this.expression(arg)),
          ),
        );
    }
  }

  private infix({ operator, args }: ExprOf<'operator'>): Phrase {
    const { spelling, precedence } = OPERATORS[operator];
    // A sign before a power is read differently by different tools.
    const left = this.operand(args[0], operator === 'power' ? POSTFIX : precedence);
    const right = this.operand(args[1], operator === 'power' ? precedence : precedence + 1);
    if (operator === 'interval') return { doc: [left, spelling, right], precedence };
    return { doc: [left, ` ${spelling}`, group(indent(line, right))], precedence };
  }
}

/** The operands, with the type spelt out where the meaning or the typing of the rest needs it: `iterate({}, 0)`. */
function withTypeShown(e: ExprOf<'operator'>): readonly Expr[] {
  const [first, ...rest] = e.args;
  const needsType = isOperator(e, 'iterate', 'apply', 'choose', 'first', 'last', 'left', 'right');
  if (!needsType || first.type.kind !== 'set' || first.kind === 'call' || showsType(first)) return e.args;
  return [build.op('intersection', [first, build.carrier(first.type.element)]), ...rest];
}
