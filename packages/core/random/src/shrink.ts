// Makes a model smaller for as long as it keeps some property. It walks the model as plain data, so that it covers
// every kind of node, and leaves it to the validator to reject what makes no sense.
import {
  build,
  children,
  formulasOf,
  freeNames,
  partsOf,
  sameType,
  validate,
  type Declaration,
  type Expr,
  type Formula,
  type Model,
  type Substitution,
  type Type,
} from '@viab/ir';

type Data = Record<string, unknown>;

const OPAQUE = ['span', 'type', 'payload', 'integerWindow', 'elements', 'variants'];
const OPTIONAL = [
  'goal',
  'mayStop',
  'stateConstraint',
  'stepConstraint',
  'stateIdentity',
  'variant',
  'relation',
  'enabled',
];
const SUBSTITUTIONS = [
  'skip',
  'assign',
  'parallel',
  'sequential',
  'choice',
  'if',
  'select',
  'any',
  'var',
  'assert',
  'while',
];
/** Lists whose items are referred to by position, or must not run out. */
const FIXED_LENGTH = ['states', 'actions'];

const isData = (node: unknown): node is Data => typeof node === 'object' && node !== null;
const isExpr = (node: Data): boolean => 'kind' in node && 'type' in node && 'span' in node;
const isSubstitution = (node: Data): boolean => !isExpr(node) && SUBSTITUTIONS.includes(node.kind as string);
const isPathQuantifier = ({ kind }: Data): boolean => kind === 'allPaths' || kind === 'somePath';
const textOf = (node: unknown, skipped = ['span']): string =>
  JSON.stringify(node, (key, value) =>
    skipped.includes(key) ? undefined : typeof value === 'bigint' ? `${value}` : value,
  );
const sizeOf = (node: unknown): number => textOf(node, ['span', 'type']).length;

/** The plainest formulas of a type. */
function plainest(type: Type, model: Model): Expr[] {
  const first = (of: Type): Expr => plainest(of, model)[0];
  switch (type.kind) {
    case 'integer':
      return [0, 1].map((value) => build.integer(value));
    case 'boolean':
      return [build.TRUE, build.FALSE];
    case 'string':
      return [build.string('')];
    case 'given':
      return [build.element(type.name, 0)];
    case 'free': {
      const free = model.freeTypes.find(({ name }) => name === type.name)!;
      const { name, payload } = free.variants.find((variant) => !variant.payload) ?? free.variants[0];
      return [build.construct(free, name, payload ? [first(payload)] : [])];
    }
    case 'pair':
      return [build.pair(first(type.left), first(type.right))];
    case 'record':
      return [build.record(type.fields.map(({ name, type: of }) => ({ name, value: first(of) })))];
    case 'set':
      return [build.set(type.element, []), build.set(type.element, [first(type.element)])];
  }
}

const descendants = (e: Expr): Expr[] => children(e).flatMap((child) => [child, ...descendants(child)]);

function standIns(node: Data, model: Model): readonly unknown[] {
  if (isExpr(node)) {
    const e = node as unknown as Expr;
    const fits = (part: Expr): boolean =>
      sameType(part.type, e.type) && [...freeNames(part)].every((name) => freeNames(e).has(name));
    return [...plainest(e.type, model), ...descendants(e).filter(fits)].filter(
      (other) => sizeOf(other) < sizeOf(e),
    );
  }
  if (isSubstitution(node))
    return node.kind === 'skip' ? [] : [build.skip(), ...partsOf(node as Substitution)];
  const formula = node as Formula;
  if ('over' in formula || isPathQuantifier(node)) return [];
  return 'operands' in formula
    ? formula.operands
    : 'left' in formula
      ? [formula.left, formula.right]
      : 'operand' in formula
        ? [formula.operand]
        : [];
}

/** The node with one thing in it made smaller, the largest steps first. */
function* smaller(node: unknown, model: Model, key = ''): Generator<unknown> {
  if (Array.isArray(node)) {
    const least = FIXED_LENGTH.includes(key)
      ? Infinity
      : key === 'operands' || typeof node[0] === 'string'
        ? 1
        : 0;
    if (node.length > least)
      for (const i of node.keys()) if (!isMentioned(node[i], model)) yield node.toSpliced(i, 1);
    for (const [i, item] of node.entries())
      for (const other of smaller(item, model)) yield node.with(i, other);
  } else if (isData(node)) {
    // A path quantifier has to keep the operator that it stands before.
    if (key !== 'path') yield* standIns(node, model);
    for (const [field, value] of Object.entries(node).reverse()) {
      if (OPAQUE.includes(field)) continue;
      if (isData(value) && OPTIONAL.includes(field)) yield { ...node, [field]: undefined };
      for (const other of smaller(value, model, isPathQuantifier(node) ? 'path' : field))
        yield { ...node, [field]: other };
    }
  }
}

/** Whether the item declares a name that the rest of the model uses. */
function isMentioned(item: unknown, model: Model): boolean {
  if (!isData(item) || 'kind' in item || typeof item.name !== 'string') return false;
  const count = (node: unknown): number => textOf(node).split(JSON.stringify(item.name)).length;
  return count(model) > count(item);
}

/** The model with a constant or variable replaced by a plain value. */
function without(dropped: Declaration, model: Model): Model {
  const rewrite = (node: unknown): unknown => {
    if (Array.isArray(node)) return node.filter((item) => item !== dropped).map(rewrite);
    if (!isData(node)) return node;
    if ((node.kind === 'name' || node.kind === 'next') && node.name === dropped.name)
      return plainest(dropped.type, model)[0];
    if (node.kind === 'assign' && (node.target as Declaration).name === dropped.name) return build.skip();
    return Object.fromEntries(
      Object.entries(node).map(([field, value]) => [field, OPAQUE.includes(field) ? value : rewrite(value)]),
    );
  };
  return rewrite(model) as Model;
}

/** Those of `unset` that may still have no value afterwards. It throws if one of them may be read. */
function stillUnset(s: Substitution, unset: readonly string[]): readonly string[] {
  if (formulasOf(s).some((e) => unset.some((name) => freeNames(e).has(name))))
    throw new Error('a name is read too early');
  if (s.kind === 'assign') return unset.filter((name) => name !== s.target.name);
  if (s.kind === 'sequential') return s.parts.reduce((rest, part) => stillUnset(part, rest), unset);
  const inner = s.kind === 'var' ? [...unset, ...s.variables.map(({ name }) => name)] : unset;
  const after = partsOf(s).map((part) => stillUnset(part, inner));
  if (s.kind === 'skip' || s.kind === 'while') return unset;
  return unset.filter((name) =>
    after[s.kind === 'parallel' ? 'every' : 'some']((names) => names.includes(name)),
  );
}

function isWellFormed(model: Model): boolean {
  const assignsAll = (s: Substitution, names: readonly Declaration[]): boolean =>
    stillUnset(
      s,
      names.map(({ name }) => name),
    ).length === 0;
  try {
    validate(model);
    return (
      !textOf(model).includes('"variables":[],"where"') &&
      assignsAll(model.initialisation, model.variables) &&
      model.operations.every(({ body, results }) => assignsAll(body, results))
    );
  } catch {
    return false;
  }
}

/** A model, as small as single steps make it, for which `fails` is still true. */
export async function shrink(
  model: Model,
  fails: (model: Model) => boolean | Promise<boolean>,
  mostTries = 3000,
): Promise<Model> {
  function* candidates(): Generator<Model> {
    for (const declaration of [...model.constants, ...model.variables]) yield without(declaration, model);
    yield* smaller(model, model) as Generator<Model>;
  }
  // After a success the search goes on from the same place, since what came before has just been tried.
  for (let skipped = 0, tries = 0; tries < mostTries;) {
    let place = 0;
    const before = model;
    for (const candidate of candidates()) {
      if (place++ < skipped || !isWellFormed(candidate)) continue;
      if (await fails(candidate)) model = candidate;
      if (++tries >= mostTries || model !== before) break;
    }
    if (model === before && skipped === 0) break;
    skipped = model === before ? 0 : place - 1;
  }
  return model;
}
