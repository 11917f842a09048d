import { refuse, showValue, type Declaration, type Source, type Trace, type Value } from '@viab/ir';
import type { RecordedStep, Recording } from '../recording.js';
import type { Subject } from '../subject.js';
import { GENERATED, StepReader, asJson, isObject, outline, stepsOf, type JsonObject } from './json.js';

const SETUP = '$setup_constants';
const INITIALISE = '$initialise_machine';

function postconditions(json: unknown, reader: StepReader): string[] {
  return reader.array(json ?? [], '"postconditions"').map((item) => {
    const { kind, predicate } = reader.object(item, 'a postcondition');
    if (kind === 'PREDICATE') return reader.text(predicate, 'a postcondition');
    return refuse('R004', `a postcondition of kind ${String(kind)} is not supported`, reader.span);
  });
}

function readStep(json: unknown, reader: StepReader): RecordedStep<string> {
  const step = reader.object(json, 'it');
  return {
    span: reader.span,
    operation: reader.text(step.name, '"name"'),
    parameters: reader.values(step.params, '"params"'),
    results: reader.values(step.results, '"results"'),
    state: reader.values(step.destState, '"destState"'),
    unchanged: reader.texts(step.destStateNotChanged, '"destStateNotChanged"'),
    predicates: [...reader.texts(step.preds, '"preds"'), ...postconditions(step.postconditions, reader)],
  };
}

/** ProB takes two transitions to reach an initial state, and lists the values that they set as parameters too. */
function initialState(opening: readonly RecordedStep<string>[]): RecordedStep<string> {
  return {
    span: opening.at(-1)?.span,
    state: new Map(opening.flatMap(({ parameters = [], state }) => [...parameters, ...state])),
    predicates: opening.flatMap((step) => step.predicates ?? []),
  };
}

export function readProb(json: JsonObject, source: Source): Recording {
  const list = stepsOf(source, json.transitionList, 'transitionList');
  const { spans } = outline(source, ['transitionList']);
  const isNamed = (index: number, name: string): boolean =>
    isObject(list[index]) && list[index].name === name;
  let opening = isNamed(0, SETUP) ? 1 : 0;
  if (isNamed(opening, INITIALISE)) opening++;
  const steps = list.map((step, i) => readStep(step, new StepReader(Math.max(0, i + 1 - opening), spans[i])));
  return { format: 'prob', steps: [initialState(steps.slice(0, opening)), ...steps.slice(opening)] };
}

const named = (names: readonly Declaration[], values: readonly Value[]): Record<string, string> =>
  Object.fromEntries(names.map(({ name }, i) => [name, showValue(values[i])]));

function transition(name: string, parts: object): object {
  const blank = { params: {}, results: {}, destState: {}, destStateNotChanged: [] };
  return { name, ...blank, ...parts, preds: [], postconditions: [], description: '' };
}

/** In the names of the model as B; ProB's format has no place for a loop. */
export function writeProb({ model }: Subject, { states }: Trace): string {
  const { constants, variables, operations } = model;
  const valuesAt = (index: number, names: readonly Declaration[]): Record<string, string> =>
    Object.fromEntries(
      names.flatMap(({ name }) => {
        // An infinite constant has no value to write.
        const value = states[index].state.get(name);
        return value === undefined ? [] : [[name, showValue(value)]];
      }),
    );
  const steps = states.flatMap(({ step }, i) => {
    if (!step) return [];
    const { parameters, results } = operations.find(({ name }) => name === step.operation)!;
    const before = new Map(Object.entries(valuesAt(i - 1, variables)));
    const after = Object.entries(valuesAt(i, variables));
    return transition(step.operation, {
      params: named(parameters, step.args),
      results: named(results, step.results),
      destState: Object.fromEntries(after.filter(([name, text]) => before.get(name) !== text)),
      destStateNotChanged: after.filter(([name, text]) => before.get(name) === text).map(([name]) => name),
    });
  });
  return asJson({
    description: GENERATED,
    transitionList: [
      ...(constants.length > 0 ? [transition(SETUP, { destState: valuesAt(0, constants) })] : []),
      transition(INITIALISE, { destState: valuesAt(0, variables) }),
      ...steps,
    ],
    variableNames: variables.map(({ name }) => name),
    constantNames: constants.map(({ name }) => name),
    setNames: model.sets.map(({ name }) => name),
    machineOperationInfos: {},
    globalIdentifierTypes: {},
    metadata: {
      fileType: 'Trace',
      formatVersion: 5,
      savedAt: null,
      creator: 'viab',
      proB2KernelVersion: null,
      proBCliVersion: null,
      modelName: model.name,
    },
  });
}
