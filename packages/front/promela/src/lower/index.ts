import { basename, extname } from 'node:path';
import {
  INTEGER,
  build,
  refuse,
  sequenceType,
  warning,
  type Diagnostic,
  type Model,
  type Operation,
  type ReadOptions,
} from '@viab/ir';
import type { Facts } from '../analysis/facts.js';
import type { Population } from '../analysis/population.js';
import type { Transition } from '../flow/automaton.js';
import { nameOf } from '../program.js';
import { checkEvents, watch } from './events.js';
import { Layout } from './layout.js';
import { initialisation } from './lifecycle.js';
import { Moves } from './moves.js';
import { lowerSteps, type Origin } from './operations.js';
import { mayStop, mixedPoint, nonProgress, temporalProperties, weakFairness } from './properties.js';
import type { Recorder } from './statements.js';

export interface Lowered {
  readonly model: Model;
  readonly layout: Layout;
  /** By the name of the operation. */
  readonly origins: ReadonlyMap<string, Origin>;
  /**
   * In a stepwise model each operation has one result: a sequence with an entry for each print, send and receive
   * that it ran. An entry holds the statement's place in this list, the pid, and the values.
   */
  readonly recorded: readonly Transition[];
  readonly warnings: readonly Diagnostic[];
}

export interface Mode {
  /** An operation for every statement, also inside atomic sequences, which the model then does not protect. */
  readonly stepwise: boolean;
  /** Whether a claim runs beside the processes; by default, whether a temporal property is checked. */
  readonly claimRuns?: boolean;
}

export function lower(
  facts: Facts,
  population: Population,
  options: ReadOptions,
  { stepwise, claimRuns }: Mode,
): Lowered {
  const { program, flow } = facts;
  const layout = new Layout(facts, population, stepwise);
  const warnings = hiddenWarnings(layout);
  if (flow.events) checkEvents(flow.events, layout);

  const hasClaim = flow.claims.length + program.formulas.length > 0 && options.selection?.temporal !== false;
  const counter = (claimRuns ?? (hasClaim || options.nonProgress)) ? facts.firstUse('_nr_pr') : undefined;
  if (counter) {
    const message =
      'as in Spin, `_nr_pr` also counts the claim being checked, and end states are then not checked';
    warnings.push(warning('P021', message, counter.span, 'check once more with --no-temporal'));
  }

  const recorded: Transition[] = [];
  const log = build.declare(stepwise ? layout.names.global('log') : '', sequenceType(sequenceType(INTEGER)));
  const record: Recorder = (transition, pid, values) => {
    const watched = watch(moves, transition, values);
    if (!stepwise) return watched;
    const entry = [
      build.integer(recorded.push(transition) - 1),
      pid.expr,
      ...values().map(({ expr }) => expr),
    ];
    const longer = build.op('append', [build.name(log), build.sequence(INTEGER, entry)]);
    return build.sequential([build.assign(log, longer), watched]);
  };
  const logging = (operation: Operation): Operation => ({
    ...operation,
    results: [log],
    body: build.sequential([build.assign(log, build.sequence(sequenceType(INTEGER), [])), operation.body]),
  });

  const moves: Moves = new Moves(layout, counter ? 1 : 0, record);
  const steps = lowerSteps(moves);
  const unfair = layout.families
    .flatMap((family) => (!family.instance && mixedPoint(family, moves, steps)) || [])
    .at(0);
  if (unfair && options.weakFairness) {
    const message =
      'weak fairness is not supported where processes of unbounded number choose between a rendezvous receive and another step';
    refuse('P008', message, unfair.span);
  }
  const { path } = program.span.source;
  const model = build.model({
    name: basename(path, extname(path)),
    span: program.span,
    sets: [...layout.controls.values()].map(({ set }) => set),
    variables: layout.stores.flatMap(({ variables }) => variables),
    initialisation: initialisation(moves),
    operations: steps.map(({ operation }) => (stepwise ? logging(operation) : operation)),
    mayStop: counter ? build.TRUE : mayStop(moves),
    temporal: temporalProperties(moves),
    onRequest: {
      fairness: unfair ? undefined : weakFairness(moves, steps),
      nonProgress: nonProgress(moves, steps),
    },
    paths: 'extended',
    definitions: layout.names.definitions,
  });
  const origins = new Map(steps.map(({ operation, origin }) => [operation.name, origin]));
  return { model, layout, origins, recorded, warnings };
}

function hiddenWarnings({ facts, scratch }: Layout): Diagnostic[] {
  return facts.program.globals
    .filter((variable) => variable.hidden && facts.written.has(variable) && !scratch.includes(variable))
    .map((variable) =>
      warning(
        'P020',
        `\`${nameOf(variable)}\` may carry a value from one step to the next, so it is part of the state although it is hidden`,
        variable.span,
      ),
    );
}
