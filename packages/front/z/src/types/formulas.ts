// The typing rules of predicates and expressions.
import { Refusal, refuse, type Span } from '@viab/ir';
import type { Formula, FormulaOf, SchemaText } from '../parse/ast.js';
import { quoted } from '../parse/names.js';
import {
  bindingOf,
  chain,
  componentsOf,
  connect,
  decorate,
  expectComponents,
  hide,
  merge,
  precondition,
  project,
  rename,
  without,
} from './calculus.js';
import { isSchema, reference, splitReference } from './references.js';
import { agree, type Scope } from './scope.js';
import type { Item, Term, Text } from './terms.js';
import {
  INTEGER,
  TRUTH,
  elementOf,
  known,
  power,
  product,
  relation,
  schemaType,
  showZType,
  signatureOf,
  unify,
  unknown,
  type ZType,
} from './types.js';

export function predicate(formula: Formula, scope: Scope): Term {
  const { span } = formula;
  const type = TRUTH;
  switch (formula.kind) {
    case 'truth':
      return { ...formula, type };
    case 'equal': {
      const [left, right] = [related(formula.left, scope), related(formula.right, scope)];
      if (!unify(left.type, right.type))
        refuse(
          'Z022',
          `the sides of this equation have different types, ${showZType(left.type)} and ${showZType(right.type)}`,
          span,
        );
      return { kind: 'equal', left, right, type, span };
    }
    case 'member': {
      const [left, right] = [expression(formula.left, scope), set(formula.right, scope)];
      agree(left.type, elementOf(right.type)!, 'the left side of `\\in`', left.span);
      return { kind: 'member', left, right, type, span };
    }
    case 'related': {
      const [left, right] = [expression(formula.argument, scope), set(formula.relation, scope)];
      agreeArgument(left, elementOf(right.type)!, formula.relation);
      return { kind: 'member', left, right, type, span };
    }
    case 'not':
      return { kind: 'not', operands: [predicate(formula.operand, scope)], type, span };
    case 'and':
    case 'or':
    case 'implies':
    case 'iff':
      return {
        kind: formula.kind,
        operands: formula.operands.map((operand) => predicate(operand, scope)),
        type,
        span,
      };
    case 'forall':
    case 'exists':
    case 'unique':
    case 'let': {
      const text =
        formula.kind === 'let' ? definitions(formula.text, scope) : schemaText(formula.text, scope);
      return {
        kind: formula.kind,
        text,
        body: predicate(formula.body, scope.with(text.signature)),
        type,
        span,
      };
    }
    default:
      return schemaAsPredicate(expression(formula, scope), scope);
  }
}

const chained = new WeakMap<Formula, Term>();

/** In ISO Z the middle of `a = b = c` has one type, where Spivey checks it twice. */
function related(formula: Formula, scope: Scope): Term {
  if (!chained.has(formula) || scope.environment.dialect === 'spivey')
    chained.set(formula, expression(formula, scope));
  return chained.get(formula)!;
}

function schemaAsPredicate(schema: Term, scope: Scope): Term {
  const { span } = schema;
  const signature = signatureOf(schema.type);
  if (!signature)
    refuse('Z023', `expected a predicate, but this is an expression of type ${showZType(schema.type)}`, span);
  const fields = [...signature].map(([name, type]) => {
    const value = component(name, scope, span);
    agree(value.type, type, `${quoted(name)}, a component of this schema,`, span);
    return [name, value] as const;
  });
  return { kind: 'member', left: bindingOf(fields, span), right: schema, type: TRUTH, span };
}

function component(name: string, scope: Scope, span: Span): Term {
  if (!scope.local(name) && !scope.environment.find(name))
    refuse('Z020', `${quoted(name)}, a component of this schema, is not declared here`, span);
  return reference(name, undefined, scope, span);
}

export function set(formula: Formula, scope: Scope): Term {
  const term = expression(formula, scope);
  if (!unify(term.type, power(unknown())))
    refuse('Z023', `expected a set, but this has type ${showZType(term.type)}`, term.span);
  return term;
}

export function expression(formula: Formula, scope: Scope): Term {
  const { span } = formula;
  const of = (operand: Formula): Term => expression(operand, scope);
  switch (formula.kind) {
    case 'number':
      return { ...formula, type: INTEGER };
    case 'name':
      return reference(
        formula.name,
        formula.actuals?.map((actual) => set(actual, scope)),
        scope,
        span,
      );
    case 'apply':
      return application(formula, scope);
    case 'power': {
      const operand = set(formula.operand, scope);
      return { kind: 'power', operand, type: power(operand.type), span };
    }
    case 'tuple':
      return tuple(formula.items.map(of), span);
    case 'product': {
      const items = formula.items.map((item) => set(item, scope));
      return {
        kind: 'product',
        items,
        type: power(product(...items.map((item) => elementOf(item.type)!))),
        span,
      };
    }
    case 'set':
    case 'sequence':
    case 'bag':
      return display(formula, scope);
    case 'comprehension':
    case 'mu':
    case 'lambda':
      return abstraction(formula, scope);
    case 'let': {
      const text = definitions(formula.text, scope);
      const body = expression(formula.body, scope.with(text.signature));
      return { kind: 'let', text, body, type: body.type, span };
    }
    case 'if': {
      const [condition, then, otherwise] = [
        predicate(formula.condition, scope),
        of(formula.then),
        of(formula.else),
      ];
      agree(otherwise.type, then.type, 'this branch', otherwise.span);
      return { kind: 'if', condition, then, else: otherwise, type: then.type, span };
    }
    case 'binding': {
      const twice = formula.fields.find(
        ({ name }, i) => formula.fields.findIndex((other) => other.name.text === name.text) < i,
      );
      if (twice) refuse('Z021', `${quoted(twice.name.text)} is bound twice`, twice.name.span);
      return bindingOf(
        formula.fields.map(({ name, value }) => [name.text, of(value)]),
        span,
      );
    }
    case 'select':
    case 'component':
      return selection(formula, of(formula.operand));
    case 'theta':
      return theta(formula.operand, (name) => name, scope, span);
    case 'slash':
      return refuse('Z011', '`/` stands only in a renaming', span, 'division is \\div');
    case 'truth':
    case 'equal':
    case 'member':
    case 'related':
      return refuse('Z023', 'expected an expression, but this is a predicate', span);
    default:
      return schemaExpression(formula, scope);
  }
}

function schemaExpression(formula: Formula, scope: Scope): Term {
  const { span } = formula;
  const of = (operand: Formula): Term => expression(operand, scope);
  const isSpivey = scope.environment.dialect === 'spivey';
  switch (formula.kind) {
    case 'schema': {
      const text = schemaText(formula.text, scope);
      return { kind: 'schema', text, type: schemaType(text.signature), span };
    }
    case 'and':
    case 'or':
    case 'implies':
    case 'iff':
      return connect(formula.kind, formula.operands.map(of), span);
    case 'not':
      return connect('not', [of(formula.operand)], span);
    case 'pre':
      return precondition(of(formula.operand), span);
    case 'project':
      return project(of(formula.operands[0]), of(formula.operands[1]), span);
    case 'compose':
    case 'pipe':
      return chain(
        of(formula.operands[0]),
        of(formula.operands[1]),
        formula.kind === 'pipe' ? ['!', '?'] : ["'", ''],
        span,
      );
    case 'decorate':
      return decorate(of(formula.operand), formula.strokes, span);
    case 'rename': {
      const operand = of(formula.operand);
      if (isSpivey)
        expectComponents(
          componentsOf(operand),
          formula.renames.map(({ from }) => from),
          'rename',
        );
      return rename(operand, renaming(formula), span);
    }
    case 'hide': {
      const operand = of(formula.operand);
      expectComponents(componentsOf(operand), formula.names, 'hide');
      return hide(operand, (name) => formula.names.some(({ text }) => text === name), span);
    }
    case 'forall':
    case 'exists':
    case 'unique': {
      const text = schemaText(formula.text, scope);
      const body = expression(formula.body, scope.with(text.signature));
      merge([...text.signature, ...componentsOf(body)], span);
      if (isSpivey)
        expectComponents(
          componentsOf(body),
          [...text.signature.keys()].map((name) => ({ text: name, span: text.span })),
          'quantify over',
        );
      const type = schemaType(without(componentsOf(body), (name) => text.signature.has(name)));
      return { kind: formula.kind, text, body, type, span };
    }
    default:
      throw new Error(`a ${formula.kind} is no schema expression`);
  }
}

function renaming({ renames }: FormulaOf<'rename'>): (name: string) => string {
  const names = new Map<string, string>();
  for (const { from, to } of renames) {
    if (names.has(from.text)) refuse('Z021', `${quoted(from.text)} is renamed twice`, from.span);
    names.set(from.text, to.text);
  }
  return (name) => names.get(name) ?? name;
}

/** `variableOf` names the variable that gives a component of the operand its value. */
function theta(operand: Formula, variableOf: (name: string) => string, scope: Scope, span: Span): Term {
  if (operand.kind === 'decorate')
    return theta(operand.operand, (name) => variableOf(name + operand.strokes), scope, span);
  if (operand.kind === 'rename') {
    const renamed = renaming(operand);
    return theta(operand.operand, (name) => variableOf(renamed(name)), scope, span);
  }
  let schema: Term | undefined;
  if (operand.kind === 'name') {
    const { name, strokes } = splitReference(operand.name, scope, span);
    if (strokes !== '') return theta({ ...operand, name }, (each) => variableOf(each + strokes), scope, span);
    // Only the names of the components count, so a generic schema needs no actuals.
    const global = operand.actuals || scope.local(name) ? undefined : scope.environment.find(name);
    if (global) scope.environment.uses.add(global);
    schema = global && { kind: 'global', global, actuals: [], type: global.type, span };
  }
  const names = [...componentsOf(schema ?? expression(operand, scope)).keys()];
  return bindingOf(
    names.map((name) => [name, component(variableOf(name), scope, span)]),
    span,
  );
}

function tuple(items: readonly Term[], span: Span): Term {
  return items.length === 1
    ? items[0]
    : { kind: 'tuple', items, type: product(...items.map(({ type }) => type)), span };
}

function application(formula: FormulaOf<'apply'>, scope: Scope): Term {
  const [fn, argument] = [expression(formula.fn, scope), expression(formula.argument, scope)];
  const [from, type] = [unknown(), unknown()];
  if (!unify(fn.type, relation(from, type))) {
    const help = fn.span.source.text.slice(fn.span.end, argument.span.start).includes('\n')
      ? 'a line of its own must follow a \\\\'
      : undefined;
    refuse(
      'Z023',
      `this is applied to an argument, but has type ${showZType(fn.type)} and so is no function`,
      fn.span,
      help,
    );
  }
  agreeArgument(argument, from, formula.fn);
  return { kind: 'apply', fn, argument, type, span: formula.span };
}

/** Blames one operand where it can. */
function agreeArgument(argument: Term, wanted: ZType, fn: Formula): void {
  const of = fn.kind === 'name' ? ` of ${quoted(fn.name.replace(/^_ | _$/g, ''))}` : '';
  const parts = known(wanted);
  if (argument.kind === 'tuple' && parts.kind === 'product' && parts.items.length === argument.items.length)
    argument.items.forEach(({ type, span }, i) => agree(type, parts.items[i], `this operand${of}`, span));
  else agree(argument.type, wanted, `the argument${of}`, argument.span);
}

function display(formula: FormulaOf<'set' | 'sequence' | 'bag'>, scope: Scope): Term {
  const { kind, span } = formula;
  const items = formula.items.map((item) => expression(item, scope));
  if (
    formula.kind === 'set' &&
    formula.bare &&
    scope.environment.dialect === 'spivey' &&
    namesSchema(items[0])
  ) {
    const text = {
      declarations: [{ kind: 'include', schema: formula.items[0] } as const],
      predicates: [],
      span,
    };
    return abstraction({ kind: 'comprehension', text, span }, scope);
  }
  const element = unknown();
  for (const item of items) agree(item.type, element, 'this member', item.span);
  const type =
    kind === 'set'
      ? power(element)
      : kind === 'bag'
        ? relation(element, INTEGER)
        : relation(INTEGER, element);
  if (items.length === 0) scope.environment.expectDetermined(type, span);
  return { kind, items, type, span };
}

const namesSchema = (term: Term): boolean =>
  term.kind === 'rename' ? namesSchema(term.operand) : term.kind === 'global' && isSchema(term.global);

function abstraction(formula: FormulaOf<'comprehension' | 'mu' | 'lambda'>, scope: Scope): Term {
  const { kind, span } = formula;
  const text = schemaText(formula.text, scope);
  const body = formula.body
    ? expression(formula.body, scope.with(text.signature))
    : characteristicTuple(text);
  if (kind !== 'lambda')
    return { kind, text, body, type: kind === 'mu' ? body.type : power(body.type), span };
  const argument = characteristicTuple(text);
  return { kind: 'lambda', text, argument, body, type: relation(argument.type, body.type), span };
}

function characteristicTuple({ items, signature, span }: Text): Term {
  const variable = (name: string): Term => ({ kind: 'local', name, type: signature.get(name)!, span });
  const parts = items.map((item) => {
    if (item.kind !== 'include') return variable(item.name.text);
    const { schema } = item;
    // A decorated schema gives `\theta S'`, whose fields are those of `S`.
    const isDecorated =
      schema.kind === 'rename' && [...schema.names].every(([from, to]) => to !== from && to.startsWith(from));
    const names = isDecorated
      ? [...schema.names]
      : [...componentsOf(schema).keys()].map((name) => [name, name]);
    return bindingOf(
      names.map(([field, name]) => [field, variable(name)]),
      span,
    );
  });
  return parts.length === 0 ? bindingOf([], span) : tuple(parts, span);
}

function selection(formula: FormulaOf<'select' | 'component'>, operand: Term): Term {
  const { span } = formula;
  const whole = known(operand.type);
  const lacks = (what: string): never =>
    refuse('Z025', `this has type ${showZType(whole)}, which has no component ${what}`, span);
  if (formula.kind === 'select') {
    const field = formula.field.text;
    const type = whole.kind === 'binding' ? whole.signature.get(field) : undefined;
    return { kind: 'select', operand, field, type: type ?? lacks(quoted(field)), span };
  }
  const index = formula.position - 1;
  const type = whole.kind === 'product' ? whole.items[index] : undefined;
  return { kind: 'component', operand, index, type: type ?? lacks(String(formula.position)), span };
}

function definitions(text: SchemaText, scope: Scope): Text {
  if (text.predicates.length > 0 || text.declarations.some(({ kind }) => kind !== 'constant'))
    refuse('Z011', '`\\LET` takes only definitions of the form `name == expression`', text.span);
  return schemaText(text, scope);
}

export function schemaText({ declarations, predicates, span }: SchemaText, scope: Scope): Text {
  const signature = new Map<string, ZType>();
  const items = declarations.flatMap((declaration): Item[] => {
    if (declaration.kind === 'include') {
      const schema = expression(declaration.schema, scope);
      merge(componentsOf(schema), schema.span, signature);
      return [{ kind: 'include', schema }];
    }
    if (declaration.kind === 'constant') {
      const [{ name }, value] = [declaration, expression(declaration.value, scope)];
      merge([[name.text, value.type]], name.span, signature);
      return [{ kind: 'constant', name, value }];
    }
    const range = set(declaration.set, scope);
    return declaration.names.map((name) => {
      merge([[name.text, elementOf(range.type)!]], name.span, signature);
      return { kind: 'variable', name, set: range };
    });
  });
  const inner = scope.with(signature);
  return { signature, items, predicates: predicates.flatMap((each) => recovering(each, inner)), span };
}

/** A faulty predicate changes no signature, so checking can go on. */
function recovering(formula: Formula, scope: Scope): Term[] {
  try {
    return [predicate(formula, scope)];
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    scope.environment.errors.push(...cause.diagnostics);
    return [];
  }
}
