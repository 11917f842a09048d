import type { Declaration, Expr } from './expressions.js';
import type { Model } from './model.js';
import { children, mapChildren } from './traverse.js';

const NO_NAMES: ReadonlySet<string> = new Set();
const freeNamesCache = new WeakMap<Expr, ReadonlySet<string>>();

/** The variables that a node binds in its operand at `index`. */
export function boundIn(e: Expr, index: number): readonly Declaration[] {
  return e.kind === 'binder' ? e.variables : e.kind === 'let' && index === 1 ? [e.variable] : [];
}

/** The names that occur free in the text of a formula; what its calls read is not among them. */
export function freeNames(e: Expr): ReadonlySet<string> {
  let names = freeNamesCache.get(e);
  if (names) return names;
  const found = new Set<string>(e.kind === 'name' ? [e.name] : []);
  children(e).forEach((child, index) => {
    const bound = boundIn(e, index);
    for (const name of freeNames(child))
      if (!bound.some((variable) => variable.name === name)) found.add(name);
  });
  names = found.size === 0 ? NO_NAMES : found;
  freeNamesCache.set(e, names);
  return names;
}

/** `base`, or else `base_1`, `base_2` and so on: the first that is not taken. */
export function freshName(base: string, isTaken: (name: string) => boolean): string {
  let name = base;
  for (let n = 1; isTaken(name); n++) name = `${base}_${n}`;
  return name;
}

/** Replaces free names all at once, renaming bound variables that would capture. */
export function substitute(e: Expr, replacements: ReadonlyMap<string, Expr>): Expr {
  const free = freeNames(e);
  const relevant = new Map([...replacements].filter(([name]) => free.has(name)));
  if (relevant.size === 0) return e;
  if (e.kind === 'name') return relevant.get(e.name)!;
  if (e.kind !== 'binder' && e.kind !== 'let') return mapChildren(e, (child) => substitute(child, relevant));

  const bound = boundIn(e, 1);
  const inner = new Map(relevant);
  for (const { name } of bound) inner.delete(name);
  const incoming = new Set([...inner.values()].flatMap((value) => [...freeNames(value)]));
  const taken = new Set([...incoming, ...free, ...bound.map(({ name }) => name)]);
  const renamed = bound.map((variable) => {
    if (!incoming.has(variable.name)) return variable;
    // A prime keeps the new name clear of the model's own, which this function cannot see.
    const name = freshName(`${variable.name}′`, (candidate) => taken.has(candidate));
    taken.add(name);
    inner.set(variable.name, { ...variable, kind: 'name', name });
    return { ...variable, name };
  });
  return e.kind === 'let'
    ? { ...e, variable: renamed[0], value: substitute(e.value, relevant), body: substitute(e.body, inner) }
    : { ...e, variables: renamed, where: substitute(e.where, inner), body: substitute(e.body, inner) };
}

/** The body with each parameter replaced by its argument. */
export function instantiate(parameters: readonly Declaration[], args: readonly Expr[], body: Expr): Expr {
  return substitute(body, new Map(parameters.map((parameter, i) => [parameter.name, args[i]])));
}

/** Every name of the model's shared name space, in order of declaration. */
export function globalNames(model: Model): string[] {
  return [
    ...model.sets.flatMap((set) => [set.name, ...set.elements]),
    ...model.freeTypes.flatMap((type) => [type.name, ...type.variants.map((variant) => variant.name)]),
    ...[...model.constants, ...model.variables, ...model.definitions].map(({ name }) => name),
  ];
}
