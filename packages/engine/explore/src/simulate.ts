import { TransitionSystem } from '@viab/compile';
import type { Expr, Model, Valuation } from '@viab/ir';
import type { Simulator } from './contract.js';

export function simulate(model: Model): Simulator {
  const system = new TransitionSystem(model);
  const { steps, runtime } = system;
  const formulas = new WeakMap<Expr, () => number>();
  const enter = (state: Valuation): void => {
    steps.length = runtime.heap.top = 0;
    system.load(state, system.state);
  };

  return {
    initialStates() {
      const found = new Map<string, Valuation>();
      for (const states = system.initialStates(); !states.next().done;)
        found.set(system.after.join(), system.valuation(system.after));
      return [...found.values()];
    },
    successors(state, operation) {
      enter(state);
      system.fire.forEach(
        (fire, i) => (operation === undefined || model.operations[i].name === operation) && fire(),
      );
      const successors = [];
      for (let at = 0; at < steps.length; at += system.operations[steps.data[at]].width) {
        system.follow(at);
        successors.push({ step: system.step(steps.data, at), state: system.valuation(system.after) });
      }
      return successors;
    },
    evaluate(formula, state, after = state) {
      if (!formulas.has(formula)) formulas.set(formula, system.formula(formula));
      enter(state);
      system.load(after, system.after);
      return runtime.codec.decode(formulas.get(formula)!(), formula.type);
    },
    get wasCut() {
      return runtime.faults.cutCount > 0;
    },
  };
}
