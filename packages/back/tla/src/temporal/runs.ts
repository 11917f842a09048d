// The model's runs among the behaviours of a TLA+ specification, which may all stutter.
//
// A behaviour that stutters for ever stands for a run only if the model can stay in that state: an operation leaves
// it unchanged, or none is enabled. And where a behaviour keeps returning to a state that an operation can leave
// unchanged, a run with the same states takes that operation infinitely often.
import type { Action, Expr, Fairness } from '@viab/ir';
import type { Action as Operation } from '../actions/actions.js';
import { guard } from '../actions/steps.js';
import type { Scope } from '../formulas/context.js';
import * as tla from '../syntax/tree.js';
import type { Tla } from '../syntax/tree.js';
import { alwaysChanges, onRepeat } from './changes.js';

export const always = (operand: Tla): Tla => tla.prefix('[]', operand);
export const eventually = (operand: Tla): Tla => tla.prefix('<>', operand);
export const often = (operand: Tla): Tla => always(eventually(operand));

const enabled = (action: Tla): Tla => (tla.isText(action, 'FALSE') ? action : tla.prefix('ENABLED', action));
const oftenIf = (state: Tla): Tla =>
  tla.isText(state, 'FALSE') || tla.isText(state, 'TRUE') ? state : often(state);

export interface Machine {
  readonly actions: ReadonlyMap<string, Operation>;
  /** Any step of an operation. */
  readonly steps: Tla;
  readonly vars: Tla;
  /** Applied to each formula of a property before it is translated. */
  readonly rewrite: (e: Expr) => Expr;
}

export class Runs {
  constructor(
    readonly machine: Machine,
    /** Operations that the runs in question take only finitely often. */
    private readonly avoided: ReadonlySet<string> = new Set(),
  ) {}

  avoiding(operations: ReadonlySet<string>): Runs {
    return new Runs(this.machine, operations);
  }

  predicate(e: Expr, scope: Scope): Tla {
    return scope.predicate(this.machine.rewrite(e));
  }

  subscripted(kind: 'box' | 'angle' | 'WF' | 'SF', action: Tla): Tla {
    return { kind, operands: [action, this.machine.vars] };
  }

  /** Whether the step relation holds, or fails, wherever the state repeats. */
  onRepeat({ relation }: Action, scope: Scope): boolean | undefined {
    return relation ? onRepeat(this.machine.rewrite(relation), scope) : true;
  }

  /**
   * Where any state may repeat: that the run takes only steps of the relation, or infinitely many. This is for
   * demands, which a run is free to violate by repeating a state or by not doing so.
   */
  mustTake(how: 'always' | 'often', relation: Expr, scope: Scope): Tla {
    const step = this.predicate(relation, scope);
    const stutter = tla.prefix('UNCHANGED', this.machine.vars);
    const idles = enabled(tla.and([stutter, guard(step, scope)]));
    if (how === 'always') return tla.and([always(this.subscripted('box', step)), always(idles)]);
    const rests = eventually(always(this.subscripted('box', stutter)));
    return tla.or([often(this.subscripted('angle', step)), tla.and([rests, often(idles)])]);
  }

  /** The model has a step of the action. */
  enabled(action: Action, scope: Scope): Tla {
    return enabled(new Runs(this.machine).step(action, scope, false));
  }

  /** Every step leads back to this state. */
  sink(): Tla {
    return tla.not(enabled(this.subscripted('angle', this.machine.steps)));
  }

  /** The run takes infinitely many steps of the action, or may be made to without changing its states. */
  mayOftenTake(action: Action, scope: Scope): Tla {
    const step = this.step(action, scope);
    if (tla.isText(step, 'FALSE')) return step;
    return tla.or([often(this.subscripted('angle', step)), oftenIf(this.idles(action, scope))]);
  }

  /** The same sense of taking a step as in `mayOftenTake`, so this is only for assumptions. */
  fairness({ strength, action, enabled: stated }: Fairness, scope: Scope): Tla {
    const kind = strength === 'weak' ? 'WF' : 'SF';
    if (stated || this.avoided.size > 0) {
      const possible = stated ? this.predicate(stated, scope) : this.enabled(action, scope);
      const disabled = tla.not(possible);
      return tla.or([
        kind === 'WF' ? often(disabled) : eventually(always(disabled)),
        this.mayOftenTake(action, scope),
      ]);
    }
    const [step, idles] = [this.step(action, scope), this.idles(action, scope)];
    // TLC checks each combination of disjuncts by itself, so a weak condition does without one.
    if (kind === 'WF') return this.subscripted(kind, tla.and([tla.not(idles), step]));
    return tla.or([this.subscripted(kind, step), oftenIf(idles)]);
  }

  /** The behaviour stutters for ever only where a run can stay. */
  progress(scope: Scope): Tla {
    const { model } = scope.context;
    if (model.paths === 'stuttering' || model.operations.length === 0) return tla.TRUE;
    const operations = model.operations.map(({ name }) => name);
    return tla.or([this.subscripted('WF', this.machine.steps), oftenIf(this.idles({ operations }, scope))]);
  }

  /** The behaviour stands for a run that, from some point on, takes none of the avoided operations. */
  avoids(scope: Scope): Tla {
    const ends = scope.context.model.paths === 'stuttering' ? tla.TRUE : tla.not(enabled(this.machine.steps));
    const operations = [...this.machine.actions.keys()];
    const others = this.subscripted('box', this.step({ operations }, scope));
    const goesOn = tla.isText(ends, 'TRUE')
      ? ends
      : tla.or([this.mayOftenTake({ operations }, scope), oftenIf(ends)]);
    return tla.and([eventually(always(others)), goesOn]);
  }

  step(action: Action, scope: Scope, repeats = true): Tla {
    const { actions, steps, vars, rewrite } = this.machine;
    const { operations = [...actions.keys()], args = [], relation } = action;
    const taken = operations.filter((name) => !this.avoided.has(name));
    const values = args.map((arg) => arg && scope.term(rewrite(arg)));
    const moves =
      new Set(taken).size === actions.size && args.length === 0
        ? steps
        : tla.or(taken.map((name) => actions.get(name)!.step(values)));
    const stays = tla.and([this.repeats(scope), tla.prefix('UNCHANGED', vars)]);
    const either = repeats && this.mayRepeat(action, scope) ? tla.or([moves, stays]) : moves;
    if (!relation || tla.isText(either, 'FALSE')) return either;
    return tla.and([either, guard(this.predicate(relation, scope), scope)]);
  }

  private mayRepeat(action: Action, scope: Scope): boolean {
    return (
      !action.operations && scope.context.model.paths !== 'finite' && this.onRepeat(action, scope) !== false
    );
  }

  /** Where the path semantics lets the state repeat with no operation. */
  private repeats(scope: Scope): Tla {
    return scope.context.model.paths === 'extended' ? tla.not(enabled(this.machine.steps)) : tla.TRUE;
  }

  /** The action has a step from this state that changes nothing. */
  private idles(action: Action, scope: Scope): Tla {
    const { model } = scope.context;
    const variables = new Set(model.variables.map(({ name }) => name));
    const listed = model.operations.filter(({ name }) => action.operations?.includes(name) ?? true);
    const changes =
      !this.mayRepeat(action, scope) && listed.every((operation) => alwaysChanges(operation, variables));
    const step = this.step(action, scope);
    if (changes || this.onRepeat(action, scope) === false || tla.isText(step, 'FALSE')) return tla.FALSE;
    // With UNCHANGED after the step, TLC would warn of each step that changes something.
    const { vars } = this.machine;
    return enabled(tla.and([step, tla.infix(tla.prime(vars), '=', vars)]));
  }
}
