import { TransitionSystem } from '@viab/compile';
import type { Diagnostic, Model } from '@viab/ir';
import type { Exploration, SearchOptions } from './contract.js';
import { Finding, interpret, leftOut, noInitialState, unsatisfiable } from './findings.js';
import { interruptibly } from './interrupt.js';
import { Search } from './search.js';

/** Checks the model's safety properties by breadth-first search; a violation comes with a shortest trace. */
export function explore(model: Model, options: SearchOptions = {}): Exploration {
  let system: TransitionSystem | undefined;
  let search: Search | undefined;
  let ending: Finding | Diagnostic | undefined;
  try {
    interruptibly(() => {
      system = new TransitionSystem(model);
      if (system.unsatisfied && system.runtime.faults.cuts.size === 0)
        throw unsatisfiable(system.unsatisfied);
      search = new Search(system, options);
      search.run();
    }, options);
  } catch (cause) {
    ending = interpret(cause);
  }

  const counts = { states: search?.space?.size ?? 0, transitions: search?.transitions ?? 0 };
  if (ending instanceof Finding) {
    const { verdict, violated, diagnostic } = ending;
    return { outcome: { verdict, ...counts, trace: search?.trace(), violated, diagnostics: [diagnostic] } };
  }
  const gaps = [...(system?.runtime.faults.cuts ?? []), ...(search?.undecided ?? [])].map(leftOut);
  const diagnostics = distinct(ending ? [ending, ...gaps] : gaps);
  const verdict = diagnostics.length > 0 ? 'incomplete' : 'ok';
  if (verdict === 'ok' && counts.states === 0) diagnostics.push(noInitialState(model.initialisation.span));
  return {
    outcome: { verdict, ...counts, diagnostics },
    graph: search?.space && search.graph?.snapshot(search.space, search.initialCount),
  };
}

function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return [
    ...new Map(
      diagnostics.map((diagnostic) => [`${diagnostic.span?.start} ${diagnostic.message}`, diagnostic]),
    ).values(),
  ];
}
