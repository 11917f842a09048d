// Compares the compiled engine with the reference evaluator on one model.
import { explore, simulate } from '@viab/explore';
import {
  Undecided,
  build,
  children,
  formulasOf,
  partsOf,
  showValue,
  type Expr,
  type Model,
  type Step,
  type Substitution,
} from '@viab/ir';
import { exploreReference, stateKey, type ReferenceGraph } from '@viab/values';

const stepText = ({ operation, args, results }: Step): string =>
  `${operation}(${args.map(showValue)})[${results.map(showValue)}]`;

function firstDifference(
  what: string,
  found: readonly string[],
  wanted: readonly string[],
): string | undefined {
  const [extra, missing] = [
    found.find((item) => !wanted.includes(item)),
    wanted.find((item) => !found.includes(item)),
  ];
  if (missing !== undefined)
    return `${what}: the engine lacks ${missing}${extra === undefined ? '' : ` and has ${extra}`}`;
  if (extra !== undefined) return `${what}: only the engine has ${extra}`;
  return found.length === wanted.length ? undefined : `${what}: the engine repeats one`;
}

/** Whether the order of evaluation is fixed, so that the engine has to meet whatever is ill-defined. */
function isStrict({
  operations,
  definitions,
  initialisation,
  constants,
  variables,
  ...rest
}: Model): boolean {
  const plain = (e: Expr): boolean => e.kind !== 'binder' && children(e).every(plain);
  const straight = (s: Substitution): boolean =>
    !['any', 'select', 'choice'].includes(s.kind) && formulasOf(s).every(plain) && partsOf(s).every(straight);
  return (
    constants.length === 0 &&
    variables.length > 0 &&
    straight(initialisation) &&
    operations.every(
      ({ parameters, guard, body }) => parameters.length === 0 && plain(guard) && straight(body),
    ) &&
    definitions.every(({ body }) => plain(body)) &&
    [
      ...[...rest.invariants, ...rest.assertions].map(({ predicate }) => predicate),
      rest.goal,
      rest.mayStop,
      rest.stateConstraint,
      rest.stepConstraint,
    ].every((e) => !e || plain(e))
  );
}

function verdictDifference(model: Model, { violations, states }: ReferenceGraph): string | undefined {
  const { verdict, trace, diagnostics, states: count } = explore(model).outcome;
  const kinds = [...new Set(violations.map((violation) => violation.verdict))];
  const mismatch = `verdict ${verdict} for ${kinds.join(' or ') || 'ok'}: ${diagnostics[0]?.message}`;
  // The reference evaluator meets every formula that can fail; the engine may have no need of some.
  if (violations.some(({ isInFormula }) => isInFormula))
    return verdict === 'ok' && isStrict(model) ? mismatch : undefined;
  if (verdict === 'ok')
    return kinds.length > 0
      ? mismatch
      : count === states.length
        ? undefined
        : `count: ${count} for ${states.length}`;
  if (!kinds.includes(verdict)) return mismatch;
  const last = trace?.states.at(-1);
  if (!last) return undefined;
  const here = violations.find(
    (violation) =>
      violation.verdict === verdict && violation.state && stateKey(violation.state) === stateKey(last.state),
  );
  if (!here) return `trace: there is no ${verdict} at ${stateKey(last.state)}`;
  return trace!.states.length - 1 > here.depth && !model.stepConstraint
    ? `trace: longer than ${here.depth} steps`
    : undefined;
}

function graphDifference(
  model: Model,
  { states, initialCount, edges, violations }: ReferenceGraph,
): string | undefined {
  if (violations.length > 0) return undefined;
  const { graph, outcome } = explore(model, { keepGraph: true });
  if (!graph || outcome.verdict !== 'ok')
    return `graph: verdict ${outcome.verdict}: ${outcome.diagnostics[0]?.message}`;
  const keys = Array.from({ length: graph.size }, (_, state) => stateKey(graph.valuation(state)));
  const wanted = states.map(stateKey);
  const simulator = model.stateConstraint || model.stepConstraint ? undefined : simulate(model);
  let difference = firstDifference(
    'initial states',
    keys.slice(0, graph.initialCount),
    wanted.slice(0, initialCount),
  );
  for (const [source, key] of wanted.entries()) {
    if (difference) return difference;
    const state = keys.indexOf(key);
    const steps = edges[source].map(({ step, target }) => `${stepText(step)} to ${wanted[target]}`);
    const found = [];
    for (let edge = graph.offsets[state]; edge < graph.offsets[state + 1]; edge++) {
      found.push(`${stepText(graph.step(graph.labels[edge]))} to ${keys[graph.targets[edge]]}`);
    }
    const simulated = simulator
      ?.successors(states[source])
      .map((next) => `${stepText(next.step)} to ${stateKey(next.state)}`);
    difference =
      firstDifference(`steps: from ${key}`, found, steps) ??
      firstDifference(`simulation: from ${key}`, simulated ?? steps, steps);
  }
  return difference ?? firstDifference('states', keys, wanted);
}

/** What the engine gets wrong, beginning with the kind of fault; nothing if the reference evaluator cannot tell. */
export function disagreement(whole: Model): string | undefined {
  const model = { ...whole, temporal: [] };
  const bare = { ...model, invariants: [], assertions: [], goal: undefined, mayStop: build.TRUE };
  let references;
  try {
    references = [model, bare].map((each) => exploreReference(each, 500, 2_000_000));
  } catch (fault) {
    if (fault instanceof Undecided) return undefined;
    throw fault;
  }
  return verdictDifference(model, references[0]) ?? graphDifference(bare, references[1]);
}
