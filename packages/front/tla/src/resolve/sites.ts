import { refuse } from '@viab/ir';
import type { Typed } from '../types/encoding.js';
import type { Frame, Local, Operator, Term, TermOf } from './terms.js';

/** A term with the meanings of its free locals. */
export interface Site {
  readonly term: Term;
  readonly env: Env;
}

/** A local stands for a value or, by name, for an argument. */
export type Meaning = Typed | Site;

export class Env {
  static readonly EMPTY = new Env();

  /** A stack of unfoldings this deep comes from a definition that replaces one which it uses. */
  private static readonly DEEPEST = 400;

  private constructor(
    private readonly key?: Local | Frame,
    private readonly meaning?: Meaning,
    private readonly outer?: Env,
    private readonly depth = 0,
  ) {}

  bind(local: Local, meaning: Meaning): Env {
    return new Env(local, meaning, this, this.depth);
  }

  bindAll(locals: readonly Local[], meanings: readonly Meaning[]): Env {
    return locals.reduce<Env>((env, local, i) => env.bind(local, meanings[i]), this);
  }

  open(frame: Frame): Env {
    return new Env(frame, undefined, this, this.depth);
  }

  find(local: Local): Meaning | undefined {
    return this.entry(local)?.meaning;
  }

  /** The same object for all uses of an operator that see the same locals. */
  homeOf({ frame }: Operator): Env {
    return frame ? this.entry(frame)! : Env.EMPTY;
  }

  /** Where the body of an operator starts when it is called from here. */
  enter(operator: Operator): Env {
    if (this.depth > Env.DEEPEST) {
      const help = 'a replacement in the configuration must not use the definition that it replaces';
      refuse('T023', `\`${operator.name}\` is defined in terms of itself`, operator.span, help);
    }
    return new Env(undefined, undefined, this.homeOf(operator), this.depth + 1);
  }

  private entry(key: Local | Frame): Env | undefined {
    return this.key === key ? this : this.outer?.entry(key);
  }
}

export const isSite = (meaning: Meaning | undefined): meaning is Site =>
  meaning !== undefined && 'term' in meaning;

export const sitesOf = (terms: readonly Term[], env: Env): Site[] => terms.map((term) => ({ term, env }));

/** What a LET, an argument passed by name or a call stands for. Recursion is not unfolded. */
export function unfold({ term, env }: Site): Site | undefined {
  switch (term.kind) {
    case 'let':
      return { term: term.body, env: env.bindAll(term.parameters, sitesOf(term.args, env)).open(term.frame) };
    case 'local': {
      const meaning = env.find(term.local);
      if (!isSite(meaning)) return undefined;
      if (term.local.arity === 0) return meaning;
      const { parameters, body } = meaning.term as TermOf<'lambda'>;
      return { term: body, env: meaning.env.bindAll(parameters, sitesOf(term.args, env)) };
    }
    case 'call': {
      const { operator, args } = term;
      if (operator.isRecursive || operator.isFunction) return undefined;
      return {
        term: operator.body!,
        env: env.enter(operator).bindAll(operator.parameters, sitesOf(args, env)),
      };
    }
    default:
      return undefined;
  }
}

/** Unfolds as far as it goes, or until the test passes. */
export function unfoldAll(site: Site, stop?: (term: Term) => boolean): Site {
  for (let current = site; ;) {
    const next = stop?.(current.term) ? undefined : unfold(current);
    if (!next) return current;
    current = next;
  }
}

/** Unfolds all but calls of definitions that have a name of their own. */
export const unfoldAliases = (site: Site): Site =>
  unfoldAll(site, (term) => term.kind === 'call' && !term.operator.isAlias);
