import type { TransitionSystem } from '@viab/compile';
import { Undecided, type Step, type Trace } from '@viab/ir';
import type { StateSpace } from './space.js';

/** The run by which a state was first found. Steps are not stored, so each is found again by firing the operations. */
export function traceTo(system: TransitionSystem, space: StateSpace, last: number): Trace['states'] {
  const path = [];
  for (let id = last; id >= 0; id = space.parents.data[id]) path.push(id);
  const target = new Int32Array(system.slots.length);
  return path.reverse().map((id, i) => {
    system.state.set(target);
    space.read(id, target);
    return { ...(i > 0 && { step: stepTo(system, target) }), state: system.valuation(target) };
  });
}

function stepTo(system: TransitionSystem, target: Int32Array): Step {
  for (const [number, fire] of system.fire.entries()) {
    system.steps.length = system.runtime.heap.top = 0;
    try {
      fire();
    } catch (cause) {
      if (!(cause instanceof Undecided)) throw cause;
    }
    for (let at = 0; at < system.steps.length; at += system.operations[number].width) {
      system.follow(at);
      if (system.after.every((word, slot) => word === target[slot]))
        return system.step(system.steps.data, at);
    }
  }
  throw new Error('a stored state is no successor of its parent');
}
