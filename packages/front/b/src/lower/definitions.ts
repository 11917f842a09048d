import {
  BOOLEAN,
  OPERATORS,
  freeNames,
  freshName,
  refuse,
  type Definition as ModelDefinition,
  type Span,
} from '@viab/ir';
import type { Definition, Formula, Name } from '../parse/ast.js';
import type { Local, Namespace } from '../resolve/entities.js';
import { EXTERNAL_OPERATORS } from '../resolve/library.js';
import { local } from '../resolve/operations.js';
import {
  checkArity,
  definitionNamed,
  entityNamed,
  expand,
  expectType,
  isExpanding,
  scopeOf,
  throughArguments,
  withLocals,
  type Project,
  type Scope,
} from '../resolve/scope.js';
import { treeDefinition } from '../resolve/trees.js';
import { ground, relationOf, setOf, tupleOf, unknown, type Term } from '../types/inference.js';
import { noteDeclared } from './binders.js';
import { check, expression } from './formulas.js';
import { lowerAll, type Frame, type Typed } from './frame.js';
import { replacedAmong } from './gluing.js';
import { isBuiltIn } from './names.js';
import { applyOperator, operation } from './operators.js';

/** If the phrase uses a definition that is to be expanded, that definition and the scope of its body. */
export function expansionOf(formula: Formula, scope: Scope): [Definition, Scope] | undefined {
  const [head, headScope] = throughArguments(formula.kind === 'apply' ? formula.target : formula, scope);
  const definition =
    head.kind === 'name' && (definitionNamed(head, headScope) ?? treeOperator(head, formula, headScope));
  if (!definition || isBuiltIn(head, headScope) || externalNamed(head, headScope)) return undefined;
  if (definition.called && (!scope.rebindsState || isExpanding(definition, scope))) return undefined;
  if (formula.kind !== 'apply') return [definition, expand(definition, [], formula.span, headScope)];
  return definition.parameters.length > 0
    ? [definition, expand(definition, formula.args, formula.span, scope)]
    : undefined;
}

function treeOperator(head: Name, call: Formula, scope: Scope): Definition | undefined {
  return call.kind === 'apply' && !entityNamed(head, scope)
    ? treeDefinition(head.text, call.args.length)
    : undefined;
}

/** Replaces parameters and definitions at the top of a formula until it shows its own form. */
export function unfold(formula: Formula, outer: Scope): [Formula, Scope] {
  if (formula.kind !== 'name' && formula.kind !== 'apply') return [formula, outer];
  const [passed, scope] = throughArguments(formula, outer);
  const [definition, inner] = expansionOf(passed, scope) ?? [];
  if (!definition) return [passed, scope];
  return unfold(bodyOf(definition, passed.span), inner!);
}

export function unfoldGroups(formula: Formula, outer: Scope): [Formula, Scope] {
  const [unfolded, scope] = unfold(formula, outer);
  return unfolded.kind === 'group' ? unfoldGroups(unfolded.inner, scope) : [unfolded, scope];
}

/** The items of a list, in which a definition such as `vars == x, y` stands for several. */
export function unfoldList(formulas: readonly Formula[], outer: Scope): [Formula, Scope][] {
  return formulas.flatMap((formula) => {
    const [unfolded, scope] = unfold(formula, outer);
    return unfolded.kind === 'tuple' ? unfoldList(unfolded.items, scope) : [[unfolded, scope]];
  });
}

export function bodyOf(definition: Definition, site: Span): Formula {
  return (
    definition.formula() ??
    refuse('B021', `\`${definition.name.text}\` is a substitution, but a formula is needed here`, site)
  );
}

/** A use of a definition that is not expanded: an external one, or one marked as called. */
export function checkCall(name: Name, args: readonly Formula[], scope: Scope, span: Span): Typed | undefined {
  const external = externalNamed(name, scope);
  if (external) return checkExternal(name.text, external, args, scope, span);
  const definition = definitionNamed(name, scope);
  if (!definition?.called || (definition.parameters.length === 0 && args.length > 0)) return undefined;
  checkArity(`the definition \`${name.text}\``, definition.parameters.length, args.length, span);
  const callee = calledDefinition(definition, scope.project, scope.namespace);
  const values = args.map((argument, i) => {
    const value = check(argument, scope);
    expectType(scope, value, callee.parameters[i].type);
    return value;
  });
  return {
    type: callee.type,
    sort: callee.body?.sort ?? 'either',
    span,
    lower: (frame) => ({
      kind: 'call',
      name: callee.name,
      args: lowerAll(values, frame),
      type: ground(callee.type),
      span,
    }),
  };
}

interface Called {
  readonly name: string;
  readonly parameters: readonly Local[];
  readonly type: Term;
  body?: Typed;
}

const CALLED = new WeakMap<Namespace, Map<Definition, Called>>();

function calledDefinition(definition: Definition, project: Project, namespace: Namespace): Called {
  const table = CALLED.get(namespace) ?? CALLED.set(namespace, new Map()).get(namespace)!;
  if (table.has(definition)) return table.get(definition)!;
  const name = freshName(definition.name.text, (candidate) => project.taken.has(candidate));
  project.taken.add(name);
  const called: Called = {
    name,
    parameters: definition.parameters.map((each) => local(each, false)),
    type: unknown(),
  };
  table.set(definition, called);
  const outer: Scope = { ...scopeOf(project, namespace, 'state'), inDefinition: true };
  // A parameter that the body ignores may be of any type.
  noteDeclared(
    called.parameters.filter(({ declaredAs }) => declaredAs.declaredType),
    outer,
  );
  called.body = check(bodyOf(definition, definition.name.span), withLocals(outer, called.parameters));
  expectType(outer, called.body, called.type);
  return called;
}

/** The machine's called definitions, used or not. */
export function checkCalledDefinitions(
  project: Project,
  namespace: Namespace,
): (frame: Frame) => ModelDefinition[] {
  const marked = [...namespace.definitions.values()].filter(({ called }) => called);
  const checked = marked.map((definition) =>
    project.report.attempt(() => calledDefinition(definition, project, namespace))!,
  );
  return (outer) =>
    checked.map(({ name, parameters, body }, i) => {
      const [frame, declarations] = outer.bind(parameters);
      const { span } = marked[i].name;
      const lowered = body!.lower(frame);
      const replaced = replacedAmong(freeNames(lowered), project);
      if (replaced)
        refuse(
          'B006',
          `a called definition cannot read \`${replaced}\`, which the refinement does not keep`,
          span,
          'remove its pragma',
        );
      return { name, span, parameters: declarations, body: lowered };
    });
}

function externalNamed(name: Name, scope: Scope): Definition | undefined {
  if (scope.locals.has(name.text) || scope.namespace.names.has(name.text)) return undefined;
  const { definitions } = scope.namespace;
  return (
    definitions.get(`EXTERNAL_FUNCTION_${name.text}`) ?? definitions.get(`EXTERNAL_PREDICATE_${name.text}`)
  );
}

/** The parameters of the declaration are type variables, and its body is a set of the function's type. */
function checkExternal(
  name: string,
  declaration: Definition,
  args: readonly Formula[],
  scope: Scope,
  span: Span,
): Typed {
  // ProB's second argument is a message.
  if (name === 'ASSERT_TRUE' && args.length > 0 && args.length <= 2)
    return operation('asserted', args.slice(0, 1), scope, span);
  const values = args.map((argument) => expression(argument, scope));
  const operator = EXTERNAL_OPERATORS.get(name);
  const variables = declaration.parameters.map((each): Local => ({
    ...local(each, false),
    type: setOf(unknown()),
  }));
  const outer = withLocals(scopeOf(scope.project, scope.namespace, 'nothing'), variables);
  const signature = unknown();
  expression(bodyOf(declaration, span), outer, setOf(signature));

  const isPredicate = declaration.name.text.startsWith('EXTERNAL_PREDICATE');
  const type = isPredicate ? BOOLEAN : unknown();
  const given = values.length > 0 ? tupleOf(values.map((value) => value.type)) : undefined;
  expectType(
    scope,
    { type: isPredicate ? (given ?? signature) : given ? relationOf(given, type) : type, span },
    signature,
  );
  if (operator && values.length === OPERATORS[operator].parameters.length)
    return applyOperator(operator, values, scope, span);
  return {
    type,
    sort: isPredicate ? 'predicate' : 'expression',
    span,
    lower: (frame) => ({ kind: 'external', name, args: lowerAll(values, frame), type: ground(type), span }),
  };
}
