import { transitionsOf, type Automaton, type Point, type Transition } from '../flow/automaton.js';
import { allTerms, fold, operandsOf, targetsOf, type Term, type Variable } from '../program.js';
import type { Aliases } from './aliases.js';
import type { Facts } from './facts.js';

function neverBlocks({ action }: Transition): boolean {
  if (action.kind === 'd_step')
    return action.entry.transitions.length > 0 && action.entry.transitions.every(neverBlocks);
  if (action.kind === 'condition') return Boolean(fold(action.term));
  return !['send', 'receive', 'end'].includes(action.kind);
}

/** The points where a process may stand between steps: all but those that an atomic sequence always runs through. */
export function restingPoints(automaton: Automaton, facts: Facts, aliases: Aliases): Point[] {
  const { points, body } = automaton;
  if (body.provided || facts.program.hasPriorities || facts.observesPoints) return [...points];
  const letsGo = ({ holds, action }: Transition): boolean =>
    !holds || (action.kind === 'send' && aliases.rendezvous(action.channel).length > 0);
  const entered = new Set([
    points[0],
    ...transitionsOf(automaton)
      .filter(letsGo)
      .map(({ target }) => target),
  ]);
  return points.filter((point) => entered.has(point) || !point.transitions.some(neverBlocks));
}

/** Whether every step that reads the variable has set it first, so that its value between steps is of no use. */
export function isScratch(variable: Variable, facts: Facts, rests: readonly Point[]): boolean {
  const reads = (terms: readonly Term[]): boolean =>
    terms.some((term) => term.kind === 'reference' && term.variable === variable);
  // Each point where it may still be unset, with the `d_step` that the point lies in.
  const unset = new Map<Point, Transition | undefined>(rests.map((point) => [point, undefined]));
  for (const [point, inside] of unset) {
    for (const transition of point.transitions) {
      const { action, target } = transition;
      if (action.kind === 'd_step') unset.set(action.entry, transition);
      else if (reads(allTerms(operandsOf(action)))) return false;
      else if (variable.size > 1 || !reads(targetsOf(action))) {
        if (target) unset.set(target, inside);
        else if (inside?.target) unset.set(inside.target, undefined);
      }
    }
  }
  return !reads(facts.otherTerms);
}
