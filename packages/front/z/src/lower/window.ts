// An input that nothing else bounds takes its numbers from MININT..MAXINT, which is then a stated bound of the model.
import { guessInteger, sourceName, type Analysis, type PlanStep } from '@viab/analysis';
import {
  INTEGER,
  SEQUENCE_SETS,
  SUBSET_SETS,
  build,
  conjuncts,
  elementType,
  isOperator,
  type Declaration,
  type Expr,
  type Model,
  type Type,
} from '@viab/ir';
import { overOne, type Env } from './context.js';
import { allOf } from './logic.js';

const { integer, op } = build;

export type Window = Model['integerWindow'];

export interface Bound {
  readonly input: Declaration;
  readonly predicate: Expr;
  /** Whether every value that the input may take is known to be outside the window. */
  readonly isEmpty: boolean;
}

/** Bounds as few of the inputs as it takes for a search of the predicate not to be stuck on one. */
export function boundInputs(
  inputs: readonly Declaration[],
  others: readonly Declaration[],
  predicate: Expr,
  narrower: Narrower,
): Bound[] {
  const { analysis } = narrower;
  const bounds: Bound[] = [];
  const stuckWith = (...more: Expr[]): Unbounded[] =>
    unboundedIn(
      analysis.plan(
        [...inputs, ...others],
        allOf([...more, ...bounds.map((bound) => bound.predicate), predicate]),
      ).steps,
    );
  let left = inputs.flatMap((input) => {
    const set =
      analysis.size(build.carrier(input.type)) === Infinity ? narrower.rangeOf(input, predicate) : undefined;
    return set ? [{ input, predicate: build.member(build.name(input), set, input.span) }] : [];
  });
  while (left.length > 0) {
    const stuck = stuckWith();
    const stepOf = ({ name }: Declaration): Unbounded | undefined =>
      stuck.find(({ variable }) => sourceName(variable.name) === name);
    // The search may be stuck on a part of an input, such as a constructor's argument.
    const next =
      left.find(({ input }) => stepOf(input)) ??
      left.find((bound) => stuck.length > 0 && stuckWith(bound.predicate).length < stuck.length);
    if (!next) break;
    const step = stepOf(next.input);
    bounds.push({ ...next, isEmpty: narrower.misses(step?.lower, step?.upper) });
    left = left.filter((each) => each !== next);
  }
  return bounds;
}

type Unbounded = Extract<PlanStep, { kind: 'unbounded' }>;

function unboundedIn(steps: readonly PlanStep[]): Unbounded[] {
  return steps.flatMap((step) =>
    step.kind === 'unbounded' ? [step] : 'branches' in step ? step.branches.flatMap(unboundedIn) : [],
  );
}

export class Narrower {
  constructor(
    readonly analysis: Analysis,
    private readonly window: Window,
    private readonly env: Env,
  ) {}

  /** Nothing for a recursive type, whose depth no window bounds. */
  rangeOf(input: Declaration, predicate: Expr): Expr | undefined {
    const declared = conjuncts(predicate).find(
      (e) => isOperator(e, 'member') && e.args[0].kind === 'name' && e.args[0].name === input.name,
    );
    const set = declared?.kind === 'operator' ? declared.args[1] : undefined;
    const isFixed = set && [...this.env.taken].every((name) => !this.analysis.reads(set).has(name));
    return isFixed ? this.narrow(set, []) : this.ofType(input.type, []);
  }

  misses(lower: Expr | undefined, upper: Expr | undefined): boolean {
    const [low, high] = [lower, upper].map((bound) => bound && guessInteger(this.analysis, bound));
    return (low !== undefined && low > this.window.max) || (high !== undefined && high < this.window.min);
  }

  private from(low: bigint): Expr {
    return op('interval', [integer(low), integer(this.window.max)]);
  }

  /** A finite set with all those members of this one whose numbers, and lengths, are within the window. */
  private narrow(named: Expr, open: readonly string[]): Expr | undefined {
    if (this.analysis.size(named) < Infinity) return named;
    const set = this.analysis.resolve(named);
    if (isOperator(set, 'totalFunctions') && this.analysis.size(set.args[0]) < Infinity) {
      const range = this.narrow(set.args[1], open);
      return range && { ...set, args: [set.args[0], range] };
    }
    if (isOperator(set, 'naturals', 'positives')) return this.from(set.operator === 'naturals' ? 0n : 1n);
    const growsWithOperands =
      set.kind === 'struct' ||
      isOperator(set, 'product', 'relations', 'partialFunctions', 'partialInjections') ||
      (set.kind === 'operator' && (set.operator in SUBSET_SETS || set.operator in SEQUENCE_SETS));
    if (!growsWithOperands) return this.ofType(elementType(set.type), open);
    const args = set.args.map((arg) => this.narrow(arg, open));
    if (!args.every((arg) => arg !== undefined)) return undefined;
    if (!isOperator(set, 'sequences', 'nonEmptySequences')) return { ...set, args };
    return overOne('length', INTEGER, this.env, set.span, (n, length) =>
      build.binder(
        'union',
        [n],
        build.member(length, this.from(0n)),
        op('totalFunctions', [op('interval', [integer(1), length]), args[0]]),
      ),
    );
  }

  private ofType(type: Type, open: readonly string[]): Expr | undefined {
    const parts = (...types: Type[]): Expr[] | undefined => {
      const sets = types.map((part) => this.ofType(part, type.kind === 'free' ? [...open, type.name] : open));
      return sets.every((set) => set !== undefined) ? sets : undefined;
    };
    switch (type.kind) {
      case 'integer':
        return this.from(this.window.min);
      case 'set':
      case 'pair': {
        const sets = type.kind === 'set' ? parts(type.element) : parts(type.left, type.right);
        return sets && op(type.kind === 'set' ? 'subsets' : 'product', sets);
      }
      case 'record': {
        const sets = parts(...type.fields.map((field) => field.type));
        return sets && build.struct(type.fields.map(({ name }, i) => ({ name, value: sets[i] })));
      }
      case 'free': {
        if (open.includes(type.name)) return undefined;
        const free = this.analysis.model.freeTypes.find(({ name }) => name === type.name)!;
        const images = free.variants.map(({ name, payload }) => {
          if (!payload) return build.set(type, [build.construct(free, name, [])]);
          const domain = parts(payload)?.[0];
          return (
            domain &&
            overOne('x', payload, this.env, free.span, (x, item) =>
              build.binder('collect', [x], build.member(item, domain), build.construct(free, name, [item])),
            )
          );
        });
        return images.every((image) => image !== undefined)
          ? images.reduce((a, b) => op('union', [a, b]))
          : undefined;
      }
      default:
        return build.carrier(type);
    }
  }
}
