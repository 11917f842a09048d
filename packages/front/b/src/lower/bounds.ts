import { conjuncts, refuse, type Claim, type FreeType, type ReadOptions } from '@viab/ir';
import type { GivenSet, Namespace } from '../resolve/entities.js';
import { scopeOf, type Project } from '../resolve/scope.js';
import { sizeDeferredSets } from './deferred-sets.js';
import { Folder } from './folder.js';
import type { Frame, Limits } from './frame.js';
import { checkPreference, checkScopeOf, type Setting } from './settings.js';

const DEFAULT_SET_SIZE = 2n;

/** MININT, MAXINT and the sizes of the deferred sets. An option wins over a definition, and that over the default. */
export class Bounds {
  private readonly preferences: Record<'max' | 'min' | 'setSize', Setting | undefined>;
  private readonly scopes: ReadonlyMap<GivenSet, Setting | undefined>;
  private chosen: readonly GivenSet[] = [];

  /** Checks the definitions that state them. The main machine's namespace is the last. */
  constructor(
    private readonly project: Project,
    private readonly sets: readonly GivenSet[],
    namespaces: readonly Namespace[],
    private readonly options: ReadOptions,
  ) {
    const scopes = namespaces.map((namespace) => scopeOf(project, namespace, 'nothing'));
    const [max, min, setSize] = ['MAXINT', 'MININT', 'DEFAULT_SETSIZE'].map((name) =>
      checkPreference(name, scopes[scopes.length - 1]),
    );
    this.preferences = { max, min, setSize };
    const stated = ({ declaredAs }: GivenSet): Setting | undefined =>
      scopes.map((scope) => checkScopeOf(declaredAs.text, scope)).findLast(Boolean);
    this.scopes = new Map(sets.filter(({ deferred }) => deferred).map((set) => [set, stated(set)]));
  }

  /** Sets the frame's limits and gives the deferred sets their elements. */
  settle(frame: Frame, freeTypes: readonly FreeType[], assumptions: () => readonly Claim[]): void {
    const { project, sets, options, preferences, scopes } = this;
    const { limits } = frame;
    const signature = { sets, freeTypes, definitions: [] };
    const closed = new Folder(signature, []);
    limits.max = options.maxInt ?? preferences.max?.(frame, closed) ?? limits.max;
    limits.min = options.minInt ?? preferences.min?.(frame, closed) ?? limits.min;
    if (limits.min > limits.max) refuse('B040', `MININT (${limits.min}) is above MAXINT (${limits.max})`);
    if (scopes.size === 0) return;

    const facts = assumptions().flatMap(({ predicate }) => conjuncts(predicate));
    const folder = new Folder(signature, facts);
    const stated = (set: GivenSet): bigint | undefined =>
      options.setSize === undefined ? scopes.get(set)?.(frame, folder) : undefined;
    const fallback = BigInt(options.setSize ?? preferences.setSize?.(frame, closed) ?? DEFAULT_SET_SIZE);
    this.chosen = sizeDeferredSets(sets, { project, facts, folder, stated, fallback });
  }

  /** Those that were a choice and that the model depends on. */
  describe({ used, min, max }: Limits): string[] {
    return [
      ...this.sets
        .filter((set) => this.chosen.includes(set))
        .map((set) => `card(${set.name}) = ${set.elements.length}`),
      ...(used.has('min') ? [`MININT = ${min}`] : []),
      ...(used.has('max') ? [`MAXINT = ${max}`] : []),
    ];
  }
}
