// How processes come into being and leave.
import { build, children, type Expr, type Span, type Substitution } from '@viab/ir';
import { initialAt, type ActionOf, type Variable } from '../program.js';
import { MAX_PROCESSES } from '../types.js';
import { Evaluation, type World } from './evaluation.js';
import { PIDS, ZERO, moveTo, type Family, type Memory, type Process } from './layout.js';
import { branch, checked, firstOf } from './logic.js';
import { compare, constantOf, literal, minus, plus, ranging, type Num } from './numbers.js';
import { channelNumber } from './queues.js';
import type { Store } from './stores.js';

const storesOf = ({ pc, stores, queues }: Family): Store[] => [pc, ...stores.values(), ...queues.values()];

/** Gives a variable, which holds zeros, its initial value. */
function initialise(world: World, variable: Variable, memory: Memory, process?: Process): Substitution {
  const { layout } = world;
  const store = memory.stores.get(variable);
  if (!store || (!variable.channel && variable.initial.length === 0)) return build.skip();
  const pid = process?.pid ?? ZERO;
  const evaluation = new Evaluation(world, process, 'never');
  const valueAt = (place: number): Num =>
    variable.channel
      ? channelNumber(layout, variable, literal(place), process)
      : layout.arithmetic.wrap(evaluation.unwrapped(initialAt(variable, place)!), variable.type);
  const values = Array.from({ length: variable.initial.length === 1 ? 1 : variable.size }, (_, place) =>
    valueAt(place),
  );
  const steps = values.map((value, place) => {
    const number = constantOf(value);
    if (number === 0) return build.skip();
    const { expr } = number === undefined ? value : literal(number);
    return values.length === 1 ? store.fill(pid, expr) : store.write(pid, literal(place), expr);
  });
  return checked(evaluation.checks, build.sequential(steps));
}

/** `args` are read before anything that they could mention changes. */
function create(world: World, process: Process, args: readonly Num[], priority?: number): Substitution {
  const { layout } = world;
  const { family, pid } = process;
  const { body, points } = family.automaton;
  const set = (variable: Variable, value: Num): Substitution =>
    family.stores.get(variable)?.write(pid, ZERO, layout.arithmetic.wrap(value, variable.type).expr) ??
    build.skip();
  const locals = body.locals.filter((local) => !body.parameters.includes(local));
  return build.sequential([
    ...[...family.stores.values(), ...family.queues.values()].flatMap((store) => store.open?.(pid) ?? []),
    ...args.map((arg, i) => set(body.parameters[i], arg)),
    moveTo(process, points[0]),
    layout.count.write(ZERO, ZERO, plus(pid, literal(1)).expr),
    ...locals.map((local) =>
      local === body.priority && priority
        ? set(local, literal(priority))
        : initialise(world, local, family, process),
    ),
  ]);
}

export function run(world: World, action: ActionOf<'run'>, span: Span, evaluation: Evaluation): Substitution {
  const { layout } = world;
  const count = layout.processCount;
  const args = action.args.map((arg) => evaluation.unwrapped(arg));
  const start = (process: Process): Substitution =>
    build.sequential([
      create(world, process, args, action.priority),
      action.target ? evaluation.assign(action.target, process.pid) : build.skip(),
    ]);

  const families = layout.familiesOf(action.proctype);
  const pool = families.find(({ instance }) => !instance);
  if (pool) {
    evaluation.require(
      compare('<', count, literal(MAX_PROCESSES)),
      `too many processes: the limit is ${MAX_PROCESSES}`,
      span,
    );
    return layout.names.saving('pid', count.expr, (pid) => start({ family: pool, pid: ranging(pid, PIDS) }));
  }
  const cases = families
    .filter(({ instance }) => layout.population.created.get(action)?.has(instance!))
    .map((family) => ({ family, pid: literal(family.instance!.pid) }))
    .map((process) => ({ process, when: compare('==', count, process.pid) }));
  // With no case, the statement is never reached.
  return cases.length === 0 ? build.skip() : firstOf(cases, ({ process }) => start(process), branch);
}

/** Only the youngest process can leave. */
export const mayLeave = ({ layout }: World, { pid }: Process): Expr =>
  compare('==', layout.processCount, plus(pid, literal(1)));

export function leave({ layout }: World, { family, pid }: Process): Substitution {
  const fewer = family.instance ? pid : minus(layout.processCount, literal(1));
  return build.sequential([
    ...storesOf(family).map((store) => store.close(pid)),
    layout.count.write(ZERO, ZERO, fewer.expr),
  ]);
}

const isConstant = (e: Expr): boolean =>
  e.kind !== 'name' && e.kind !== 'call' && children(e).every(isConstant);

export function initialisation(world: World): Substitution {
  const { layout } = world;
  const setup = build.sequential([
    ...layout.facts.program.setupOrder.map((variable) => initialise(world, variable, layout.globals)),
    ...layout.families
      .filter(({ instance }) => instance?.isInitial)
      .map((family) => create(world, { family, pid: literal(family.instance!.pid) }, [])),
  ]);
  // The leading assignments of constants take the place of the zeros.
  const values = new Map(
    layout.stores.flatMap(({ variables, empty }) => variables.map((variable) => [variable, empty] as const)),
  );
  const steps = setup.kind === 'sequential' ? setup.parts : [setup];
  let merged = 0;
  for (const step of steps) {
    if (step.kind !== 'assign' || !isConstant(step.value)) break;
    values.set(step.target, step.value);
    merged++;
  }
  const first = build.parallel([...values].map(([variable, value]) => build.assign(variable, value)));
  return build.sequential([first, ...steps.slice(merged)]);
}
