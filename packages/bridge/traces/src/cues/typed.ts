import {
  BOOLEAN,
  Refusal,
  build,
  refuse,
  sameValue,
  showType,
  showValue,
  substitute,
  type Declaration,
  type Expr,
  type Model,
  type Operation,
  type Type,
  type Value,
} from '@viab/ir';
import { Evaluator, literal } from '@viab/values';
import { parseValue } from '../parse-value.js';
import { stepName, type RecordedStep } from '../recording.js';
import { isFault, type Move, type Stepper } from '../stepper.js';
import type { Subject } from '../subject.js';
import { differs, type Cue } from './cue.js';

type Fail = (problem: string) => never;
type Test = (move: Move, stepper: Stepper) => string | undefined;

const STRINGS = /"(?:[^"\\]|\\.)*"/g;
/** ProB writes a constant that it has not expanded, such as an infinite function, as its formula. */
const SYMBOLIC = /[%λ]|\|(?!->)|@symbolic|\b(?:INTEGER|NATURAL1?|STRING)\b|[ℤℕ]/;

/** For a trace in B notation and the model's own names, whose values can narrow the search for each step. */
export function typedCues(steps: readonly RecordedStep<string>[], subject: Subject): Cue[] {
  const builder = new CueBuilder(subject.model, subject.readExpression!);
  return steps.map((step, index) =>
    builder.cue(step, index, (problem) =>
      refuse(
        'R010',
        `${stepName(index)} of the trace does not fit ${subject.model.name}: ${problem}`,
        step.span,
      ),
    ),
  );
}

class CueBuilder {
  private readonly evaluator: Evaluator;
  private readonly values = new Map<string, Value>();
  private readonly narrowed = new Map<string, Operation>();
  /** What a state's names stand for; a front end may have made a constant into a definition. */
  private readonly globals: ReadonlyMap<string, Expr>;

  constructor(
    private readonly model: Model,
    private readonly readExpression: NonNullable<Subject['readExpression']>,
  ) {
    this.evaluator = new Evaluator(model);
    const plain = model.definitions.filter(({ parameters }) => parameters.length === 0);
    this.globals = new Map([
      ...plain.map((definition) => [definition.name, build.call(definition, [])] as const),
      ...[...model.constants, ...model.variables].map((name) => [name.name, build.name(name)] as const),
    ]);
  }

  cue(step: RecordedStep<string>, index: number, fail: Fail): Cue {
    const operation = step.operation === undefined ? undefined : this.operation(step.operation, fail);
    const symbolic = [...step.state]
      .filter(([name, text]) => this.isSymbolic(name, text))
      .map(([name]) => name);
    const state = new Map([...step.state].filter(([name]) => !symbolic.includes(name)));
    const tests = [
      ...this.labelTests(step.parameters, operation?.parameters, 'args', fail),
      ...this.labelTests(step.results, operation?.results, 'results', fail),
      ...Array.from(state, ([name, text]) => this.stateTest(name, text, fail)),
      ...(index > 0 ? (step.unchanged ?? []) : []).map((name) => this.unchangedTest(name, fail)),
      ...(step.predicates ?? []).map((text) => this.predicateTest(text, operation, fail)),
    ];
    const given = Array.from(step.parameters ?? [], ([name, text]) => `${name} = ${text}`).join(', ');
    return {
      title: operation && operation.name + (given && `(${given})`),
      span: step.span,
      operation: operation && this.narrow(operation, step.parameters ?? new Map(), fail),
      pins: index === 0 ? this.pins(this.model.constants, state, fail) : undefined,
      uncompared: symbolic,
      differences: (move, stepper) => tests.flatMap((test) => test(move, stepper) ?? []),
    };
  }

  private isSymbolic(name: string, text: string): boolean {
    const isVariable = (): boolean => this.model.variables.some((variable) => variable.name === name);
    return this.globals.has(name) && SYMBOLIC.test(text.replace(STRINGS, '')) && !isVariable();
  }

  private operation(name: string, fail: Fail): Operation {
    return (
      this.model.operations.find((operation) => operation.name === name) ??
      fail(`it has no operation ${name}`)
    );
  }

  private global(name: string, fail: Fail): Expr {
    return this.globals.get(name) ?? fail(`it has no variable or constant ${name}`);
  }

  private understand<T>(text: string, type: Type, fail: Fail, read: () => T): T {
    try {
      return read();
    } catch (cause) {
      if (!(cause instanceof Refusal || isFault(cause))) throw cause;
      return fail(
        `cannot read \`${text.slice(0, 80)}\` as ${showType(type)}: ${cause.message.split('\n')[0]}`,
      );
    }
  }

  private value(text: string, type: Type, fail: Fail): Value {
    const key = `${showType(type)} ${text}`;
    if (!this.values.has(key)) {
      const closed = { ...this.model, constants: [], variables: [] };
      const read = (): Value => this.evaluator.evaluate(this.readExpression(text, closed, type));
      this.values.set(
        key,
        parseValue(text, type, this.model.sets) ?? this.understand(text, type, fail, read),
      );
    }
    return this.values.get(key)!;
  }

  private pins(names: readonly Declaration[], recorded: ReadonlyMap<string, string>, fail: Fail): Expr[] {
    return names
      .filter(({ name }) => recorded.has(name))
      .map((declared) => {
        const value = this.value(recorded.get(declared.name)!, declared.type, fail);
        return build.equal(build.name(declared), literal(value, declared.type, this.model.freeTypes));
      });
  }

  /** Equal requests give the same object, so that it is compiled once. */
  private narrow(operation: Operation, parameters: ReadonlyMap<string, string>, fail: Fail): Operation {
    if (parameters.size === 0) return operation;
    const key = JSON.stringify([operation.name, ...parameters]);
    if (!this.narrowed.has(key)) {
      const guard = build.and([...this.pins(operation.parameters, parameters, fail), operation.guard]);
      this.narrowed.set(key, { ...operation, guard });
    }
    return this.narrowed.get(key)!;
  }

  private labelTests(
    recorded: Iterable<[string, string]> = [],
    declared: readonly Declaration[] = [],
    part: 'args' | 'results',
    fail: Fail,
  ): Test[] {
    return Array.from(recorded, ([name, text]) => {
      const index = declared.findIndex((candidate) => candidate.name === name);
      if (index < 0) fail(`the operation has no ${part === 'args' ? 'parameter' : 'result'} ${name}`);
      const value = this.value(text, declared[index].type, fail);
      return ({ step }) => {
        const actual = step![part][index];
        return sameValue(value, actual) ? undefined : differs(name, text, showValue(actual));
      };
    });
  }

  private stateTest(name: string, text: string, fail: Fail): Test {
    const global = this.global(name, fail);
    const value = this.value(text, global.type, fail);
    return ({ state }, stepper) => {
      const actual = state.get(name) ?? stepper.evaluate(global, state);
      return sameValue(value, actual) ? undefined : differs(name, text, showValue(actual));
    };
  }

  private unchangedTest(name: string, fail: Fail): Test {
    this.global(name, fail);
    return ({ before, state }) => {
      const [old, actual] = [before!.get(name), state.get(name)];
      const same = old === undefined || actual === undefined || sameValue(old, actual);
      return same ? undefined : differs(name, showValue(old), showValue(actual));
    };
  }

  private predicateTest(text: string, operation: Operation | undefined, fail: Fail): Test {
    const labels = operation ? [...operation.parameters, ...operation.results] : [];
    const scope = { ...this.model, constants: [...this.model.constants, ...labels] };
    const predicate = this.understand(text, BOOLEAN, fail, () =>
      this.readExpression(`bool(${text})`, scope, BOOLEAN),
    );
    return ({ step, state }, stepper) => {
      const values = step ? [...step.args, ...step.results] : [];
      const literals = labels.map(
        ({ name, type }, i) => [name, literal(values[i], type, this.model.freeTypes)] as const,
      );
      const closed = substitute(predicate, new Map(literals));
      const holds = this.understand(text, BOOLEAN, fail, () => stepper.holds(closed, state));
      return holds ? undefined : `\`${text}\` does not hold`;
    };
  }
}
