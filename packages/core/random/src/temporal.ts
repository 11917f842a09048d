import {
  NOWHERE as span,
  build,
  type Action,
  type Declaration,
  type Expr,
  type Fairness,
  type Formula,
  type Operation,
  type TemporalProperty,
} from '@viab/ir';
import type { Dice } from './dice.js';
import type { Formulas } from './formulas.js';

/** Makes temporal properties: mostly of the kind that TLA+ can state too. */
export class Properties {
  private readonly dice: Dice;

  constructor(
    private readonly formulas: Formulas,
    private readonly variables: readonly Declaration[],
    private readonly operations: readonly Operation[],
  ) {
    this.dice = formulas.dice;
  }

  property(name: string): TemporalProperty {
    const premise = (): Formula => ({ kind: 'fair', span, fairness: this.fairness() });
    return this.dice.oneOf<TemporalProperty>(
      [10, () => ({ name, span, logic: 'ltl', formula: this.linear(2, false) })],
      [
        5,
        () => ({
          name,
          span,
          logic: 'ltl',
          formula: { kind: 'implies', span, left: premise(), right: this.linear(2, false) },
        }),
      ],
      [1, () => ({ name, span, logic: 'ltl', formula: this.linear(3, true) })],
      [1, () => ({ name, span, logic: 'ctl', formula: this.branching(2) })],
      [0.5, () => this.neverClaim(name)],
    );
  }

  fairness(): Fairness {
    return { span, strength: this.dice.pick(['weak', 'strong']), action: this.action() };
  }

  /** A predicate that says that a variable changes. */
  change(): Expr {
    const variable = this.dice.pick(this.variables);
    return build.op('notEqual', [build.name(variable), build.next(variable)]);
  }

  private action(): Action {
    const { dice } = this;
    const { name, parameters } = dice.pick(this.operations);
    return {
      operations: [name],
      ...(parameters.length > 0 &&
        dice.chance(0.2) && { args: [this.formulas.world.literal(parameters[0].type)] }),
      ...(dice.chance(0.1) && { relation: this.change() }),
    };
  }

  private atom(): Formula {
    const { dice, formulas } = this;
    const valued = (variable: Declaration): Expr =>
      build.equal(build.name(variable), formulas.world.literal(variable.type));
    return dice.oneOf<Formula>(
      [3, () => ({ kind: 'state', span, predicate: formulas.predicate(1) })],
      [3, () => ({ kind: 'state', span, predicate: valued(dice.pick(this.variables)) })],
      [2, () => ({ kind: 'enabled', span, action: this.action() })],
    );
  }

  private linear(depth: number, isRich: boolean): Formula {
    const { dice } = this;
    if (depth === 0) return this.atom();
    const part = (): Formula => this.linear(depth - 1, isRich);
    const quantified = (): Formula => {
      const variable = this.formulas.world.declare('q', this.formulas.world.type(0));
      const range = build.set(
        variable.type,
        dice.several(1, 2, () => this.formulas.world.literal(variable.type)),
      );
      const operand = new Properties(this.formulas.with([variable]), this.variables, this.operations).linear(
        depth - 1,
        isRich,
      );
      return {
        kind: dice.pick(['forall', 'exists']),
        span,
        over: { variables: [variable], where: build.member(build.name(variable), range) },
        operand,
      };
    };
    return dice.oneOf<Formula>(
      [8, () => ({ kind: dice.pick(['always', 'eventually']), span, operand: part() })],
      [1, () => ({ kind: 'not', span, operand: part() })],
      [1.5, () => ({ kind: dice.pick(['and', 'or']), span, operands: [part(), part()] })],
      [
        2,
        () => ({
          kind: 'always',
          span,
          operand: { kind: 'implies', span, left: this.atom(), right: part() },
        }),
      ],
      [0.7, quantified],
      [
        isRich && 3,
        () => ({ kind: dice.pick(['next', 'yesterday', 'historically', 'once']), span, operand: part() }),
      ],
      [
        isRich && 4,
        () => ({
          kind: dice.pick(['until', 'weakUntil', 'release', 'since', 'trigger', 'equivalent']),
          span,
          left: part(),
          right: part(),
        }),
      ],
      [isRich && 2, () => ({ kind: 'step', span, action: this.action() })],
      [isRich && 0.5, () => ({ kind: 'sink', span })],
      [
        isRich && 1,
        () => ({
          kind: dice.pick(['deterministic', 'controller']),
          span,
          actions: [this.action(), this.action()],
        }),
      ],
    );
  }

  private branching(depth: number): Formula {
    const { dice } = this;
    if (depth === 0) return this.atom();
    const part = (): Formula => this.branching(depth - 1);
    const operand = dice.oneOf<Formula>(
      [4, () => ({ kind: dice.pick(['next', 'always', 'eventually']), span, operand: part() })],
      [1, () => ({ kind: 'until', span, left: part(), right: part() })],
    );
    return { kind: dice.pick(['allPaths', 'somePath']), span, operand };
  }

  private neverClaim(name: string): TemporalProperty {
    const { dice } = this;
    const roles = ['plain', 'accepting', 'final'] as const;
    const edge = (): { guard: Expr; target: number } => ({
      guard: this.formulas.predicate(1),
      target: dice.pick([0, 0, 1, 1, 2]),
    });
    const states = roles.map((role) => ({
      name: role,
      role,
      edges: role === 'final' ? [] : dice.several(1, 2, edge),
    }));
    return { name, span, logic: 'never', automaton: { states } };
  }
}
