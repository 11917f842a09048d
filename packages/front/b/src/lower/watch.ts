import {
  BOOLEAN,
  build,
  freshName,
  mapChildren,
  mapSubstitution,
  someValue,
  type Declaration,
  type Expr,
  type FreeType,
  type Span,
  type Substitution,
} from '@viab/ir';

export interface WatchContext {
  readonly freeTypes: readonly FreeType[];
  isGlobal(name: string): boolean;
}

/**
 * Gives each doubtful name some value and a flag that says whether the model has assigned it. To read it while the
 * flag is FALSE, or to end that way with an output, is ill-defined.
 */
export function watchAssignments(
  whole: Substitution,
  outputs: readonly Declaration[],
  doubtful: ReadonlySet<string>,
  context: WatchContext,
): Substitution {
  type Flags = ReadonlyMap<string, { readonly variable: Declaration; readonly flag: Declaration }>;

  const guardedRead = (variable: Declaration, flag: Declaration, span: Span): Expr => {
    const entry = build.pair(build.boolean(true, span), build.name(variable, span));
    return build.apply(build.set(entry.type, [entry]), build.name(flag, span), span);
  };

  function watching(
    variables: readonly Declaration[],
    body: Substitution,
    outer: Flags,
    mustEnd: boolean,
  ): Substitution {
    const watched = variables
      .filter(({ name }) => doubtful.has(name))
      .map((variable) => ({
        variable,
        flag: build.declare(freshName(`${variable.name}′set`, context.isGlobal), BOOLEAN, variable.span),
      }));
    const start = watched.flatMap(({ variable, flag }) => [
      build.assign(variable, someValue(variable.type, context)!, variable.span),
      build.assign(flag, build.FALSE, variable.span),
    ]);
    const end = watched.map(({ variable, flag }) =>
      build.assign(variable, guardedRead(variable, flag, variable.span)),
    );
    const inner = rewrite(
      body,
      new Map([...outer, ...watched.map((each) => [each.variable.name, each] as const)]),
    );
    const parts = [build.parallel(start), inner, build.parallel(mustEnd ? end : [])];
    return build.locals(
      watched.map(({ flag }) => flag),
      build.sequential(parts, body.span),
    );
  }

  function rewrite(s: Substitution, flags: Flags): Substitution {
    if (s.kind === 'var') return { ...s, body: watching(s.variables, s.body, flags, false) };
    const guarded = (e: Expr): Expr => {
      const watched = e.kind === 'name' && flags.get(e.name);
      return watched ? guardedRead(watched.variable, watched.flag, e.span) : mapChildren(e, guarded);
    };
    const rewritten = mapSubstitution(s, guarded, (part) => rewrite(part, flags));
    const flag = s.kind === 'assign' && flags.get(s.target.name)?.flag;
    return flag ? build.parallel([rewritten, build.assign(flag, build.TRUE, s.span)], s.span) : rewritten;
  }

  return watching(outputs, whole, new Map(), true);
}
