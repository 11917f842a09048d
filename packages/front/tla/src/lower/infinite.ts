// A function with an infinite domain cannot be stored in a record or updated. An application of such a value is
// rewritten until it reaches the function's body.
import { unfoldAll, type Site } from '../resolve/sites.js';
import { isPrimitive, localTerm, primitive, type Term, type TermOf } from '../resolve/terms.js';
import { isUnbounded } from '../resolve/traits.js';

const applied = (fn: Term, keys: readonly Term[]): Term =>
  keys.reduce((inner, key) => primitive('apply', [inner, key], key.span), fn);

/** `[base EXCEPT ![k] = v][key]` as a choice between the new value and the old. */
function afterUpdate({ base, updates, span }: TermOf<'except'>, key: Term): Term {
  const { path, old, value } = updates.at(-1)!;
  const before: Term =
    updates.length === 1 ? base : { kind: 'except', base, updates: updates.slice(0, -1), span };
  const previous = applied(before, [key]);
  const replaced: Term =
    path.length === 1
      ? { kind: 'let', frame: Symbol(), parameters: [old], args: [previous], body: value, span }
      : { kind: 'except', base: previous, updates: [{ path: path.slice(1), old, value }], span };
  return primitive('if', [primitive('=', [key, path[0]], span), replaced, previous], span);
}

function holdsInfinite(site: Site): boolean {
  const { term, env } = unfoldAll(site);
  if (term.kind === 'except') return holdsInfinite({ term: term.base, env });
  if (isPrimitive(term, 'if'))
    return term.args.slice(1).some((branch) => holdsInfinite({ term: branch, env }));
  if (!isPrimitive(term, 'apply')) return isUnbounded({ term, env });
  // What a named function returns is an ordinary value.
  const base = unfoldAll({ term: term.args[0], env });
  return base.term.kind !== 'call' && holdsInfinite(base);
}

/** The application with its keys moved one step into the value, if that holds an infinite function. */
export function throughInfinite(fn: Site, keys: readonly Site[]): Site | undefined {
  const { term, env } = unfoldAll(fn);
  if (!holdsInfinite({ term, env })) return undefined;
  const locals = keys.map(({ term: { span } }) => ({ name: 'key', span, arity: 0 }));
  const names = locals.map((local) => localTerm(local));
  const site = (rewritten: Term): Site => ({ term: rewritten, env: env.bindAll(locals, keys) });
  if (term.kind === 'except') return site(applied(afterUpdate(term, names[0]), names.slice(1)));
  if (isPrimitive(term, 'apply')) return site(applied(term, names));
  if (isPrimitive(term, 'if')) {
    const [condition, ...branches] = term.args;
    return site(primitive('if', [condition, ...branches.map((branch) => applied(branch, names))], term.span));
  }
  const key = unfoldAll(keys[0]).term;
  const field =
    term.kind === 'record' && key.kind === 'literal' && term.args[term.fields.indexOf(key.value as string)];
  return field ? site(applied(field, names.slice(1))) : undefined;
}
