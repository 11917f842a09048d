// Checks temporal properties on a state graph, and words the answer.
import type { StateGraph } from '@viab/explore';
import {
  IllDefined,
  Undecided,
  error,
  warning,
  type Diagnostic,
  type Model,
  type Outcome,
  type TemporalProperty,
  type Trace,
} from '@viab/ir';
import { AtomFault, Atoms } from './atoms.js';
import { BranchingChecker, type BranchingResult } from './ctl.js';
import { LinearChecker } from './ltl.js';
import { Runs, type Path } from './runs.js';

export type Finding = Omit<Outcome, 'states' | 'transitions'>;

/** Checks them in order, up to the first that is violated. `ok` speaks only of the part that the graph has. */
export function checkGraph(model: Model, graph: StateGraph): Finding {
  const runs = new Runs(graph, model.paths);
  const atoms = new Atoms(model, runs);
  const linear = new LinearChecker(atoms);
  const traceOf = (path: Path): Trace => {
    const trace = runs.trace(path);
    return (model.stateIdentity && atoms.concrete.realise(trace)) ?? trace;
  };

  function decide(property: TemporalProperty): BranchingResult {
    if (property.logic === 'ctl') return new BranchingChecker(atoms).check(property.formula);
    const path =
      property.logic === 'never' ? linear.match(property.automaton) : linear.refute(property.formula);
    return { holds: !path, path };
  }

  const open: Diagnostic[] = [];
  let witness: Pick<Finding, 'trace' | 'diagnostics'> | undefined;
  for (const property of model.temporal) {
    const { name, span } = property;
    try {
      const { holds, path } = decide(property);
      if (holds === false) {
        const trace = traceOf(path!);
        return {
          verdict: 'temporal',
          violated: name,
          trace,
          diagnostics: [error('L010', violation(property, trace, path!), span)],
        };
      }
      if (holds === undefined)
        open.push(warning('L012', `\`${name}\` depends on steps that the search left out`, span));
      else if (path)
        witness ??= {
          trace: traceOf(path),
          diagnostics: [
            { severity: 'note', code: 'L011', message: `the trace is a witness of \`${name}\``, span },
          ],
        };
    } catch (fault) {
      if (fault instanceof AtomFault)
        return faultAt(
          fault,
          traceOf(runs.shortestPath(runs.initialStates, (state) => state === fault.state)!),
        );
      if (!(fault instanceof Undecided)) throw fault;
      atoms.undecided ??= fault;
    }
  }
  const { undecided } = atoms;
  if (undecided)
    open.push(
      warning(
        'L014',
        `a temporal property is undecided: ${undecided.message}`,
        undecided.span,
        undecided.help,
      ),
    );
  return open.length > 0
    ? { verdict: 'incomplete', diagnostics: open }
    : { verdict: 'ok', diagnostics: [], ...witness };
}

function violation({ name, logic }: TemporalProperty, trace: Trace, path: Path): string {
  if (logic === 'ctl') return `\`${name}\` is false in the first state of the trace`;
  if (trace.loop !== undefined) return `\`${name}\` is violated by a run that goes on for ever`;
  return `\`${name}\` is violated by ${path.loop === undefined ? 'every run that begins with the trace' : 'a run that ends'}`;
}

function faultAt({ fault }: AtomFault, trace: Trace): Finding {
  const diagnostics = [error('L015', `in a temporal property: ${fault.message}`, fault.span)];
  return { verdict: fault instanceof IllDefined ? 'well-definedness' : 'assertion', trace, diagnostics };
}
