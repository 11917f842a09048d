// Finds out which proctype can get which pid, so that each such process can have variables of its own. It follows the
// processes that use `run`, with the values that are known for certain; the others only take up a pid.
import {
  actionsOf,
  reachableFrom,
  transitionsOf,
  type Automaton,
  type Point,
  type Transition,
} from '../flow/automaton.js';
import {
  fold,
  placeOf,
  targetsOf,
  type Action,
  type ActionOf,
  type Term,
  type Variable,
} from '../program.js';
import { MAX_PROCESSES, wrapInto } from '../types.js';
import type { Facts } from './facts.js';

const MAX_STATES = 10_000;
const MAX_CREATED_INSTANCES = 64;

export interface Instance {
  readonly automaton: Automaton;
  readonly pid: number;
  readonly isInitial: boolean;
  /** The parameters that have the same value throughout every life of it. */
  readonly constants: Map<Variable, number>;
}

export interface Population {
  readonly instances: readonly Instance[];
  /** Where the search gives up: the proctypes whose created instances share a table, at any pid. */
  readonly pooled: readonly Automaton[];
  /** What each `run` may create. */
  readonly created: ReadonlyMap<Action, ReadonlySet<Instance>>;
}

type Values = ReadonlyMap<Variable, number>;

interface Slot {
  readonly automaton: Automaton;
  /** Absent once it has no more bearing on the pids. */
  readonly point?: Point;
  /** The `d_step` in progress. */
  readonly inside?: Transition;
  readonly values: Values;
}

interface State {
  readonly slots: readonly Slot[];
  readonly globals: Values;
  /** The pid of the process that has exclusive control. */
  readonly holder?: number;
}

const NONE: Values = new Map();

function initialInstances({ flow }: Facts): Instance[] {
  return flow.processes
    .flatMap((automaton) => Array<Automaton>(automaton.body.active).fill(automaton))
    .map((automaton, pid) => ({ automaton, pid, isInitial: true, constants: new Map() }));
}

export function findPopulation(facts: Facts): Population {
  const found = new Census(facts, true).take() ?? new Census(facts, false).take();
  if (found) return found;
  const started = new Set(
    [...facts.actions.values()].flat().map((action) => action.kind === 'run' && action.proctype),
  );
  const pooled = facts.flow.processes.filter(({ body }) => started.has(body.name));
  return { instances: initialInstances(facts), pooled, created: new Map() };
}

class Census {
  private readonly instances: Instance[];
  private readonly created = new Map<Action, Set<Instance>>();
  private readonly untracked: ReadonlySet<Variable>;
  private readonly matters = new Map<Point, boolean>();
  private readonly mortal: ReadonlySet<Automaton>;
  private readonly numbers = new Map<Variable | Automaton, number>();

  constructor(
    private readonly facts: Facts,
    followsAssignments: boolean,
  ) {
    const { actions, flow, written } = facts;
    const bystanders = [...actions.values()].filter((own) => !own.some(({ kind }) => kind === 'run'));
    const theirs = bystanders
      .flat()
      .flatMap(targetsOf)
      .map(({ variable }) => variable);
    const priorities = flow.processes.map(({ body }) => body.priority);
    this.untracked = new Set([...(followsAssignments ? theirs : written), ...priorities]);
    this.instances = initialInstances(facts);
    this.mortal = new Set(flow.processes.filter((each) => transitionsOf(each).some(({ target }) => !target)));
  }

  take(): Population | undefined {
    const limit = Math.min(this.instances.length + MAX_CREATED_INSTANCES, MAX_PROCESSES - 1);
    let start: State = { slots: [], globals: NONE };
    for (const variable of this.facts.program.setupOrder)
      start = {
        ...start,
        globals: this.initialise(variable, start.globals, this.reader(start.globals, NONE)),
      };
    for (const { automaton } of this.instances) start = this.spawn(start, automaton, []);

    // Depth first, which soon meets the limit where processes multiply without end.
    const seen = new Set([this.keyOf(start)]);
    const waiting = [start];
    for (let state; (state = waiting.pop());) {
      for (const next of this.successors(state)) {
        const key = this.keyOf(next);
        if (!seen.has(key)) waiting.push(next);
        seen.add(key);
      }
      if (seen.size > MAX_STATES || (this.created.size > 0 && this.instances.length > limit))
        return undefined;
    }
    return { instances: this.instances.sort((a, b) => a.pid - b.pid), pooled: [], created: this.created };
  }

  private keyOf({ slots, globals, holder }: State): string {
    const number = (thing: Variable | Automaton): number =>
      this.numbers.get(thing) ?? this.numbers.set(thing, this.numbers.size).size - 1;
    const show = (values: Values): string =>
      [...values]
        .map(([variable, value]) => `${number(variable)}=${value}`)
        .sort()
        .join();
    const parts = slots.map(
      ({ automaton, point, values }) => `${number(automaton)}@${point?.number} ${show(values)}`,
    );
    return `${holder} ${show(globals)};${parts.join(';')}`;
  }

  private reader(globals: Values, locals: Values, pid?: number): (term: Term) => number | undefined {
    const known = (term: Term): number | undefined => {
      if (term.kind === 'builtin') return term.name === '_pid' ? pid : undefined;
      if (term.kind !== 'reference') return undefined;
      const { variable } = term;
      if (!this.facts.isFixedChannel(variable)) return globals.get(variable) ?? locals.get(variable);
      const place = placeOf(term, known);
      return place === undefined ? place : this.facts.channelNumber(variable, pid ?? 0) + place;
    };
    return known;
  }

  private set(values: Values, variable: Variable, value: number | undefined): Values {
    const result = new Map(values);
    if (value === undefined || variable.size > 1 || this.untracked.has(variable)) result.delete(variable);
    else result.set(variable, wrapInto(variable.type, value));
    return result;
  }

  private initialise(variable: Variable, values: Values, known: (term: Term) => number | undefined): Values {
    const { channel, initial } = variable;
    return channel ? values : this.set(values, variable, initial.length > 0 ? fold(initial[0], known) : 0);
  }

  /** Forgets a process that can neither create another nor change a global that is followed. */
  private slot(slot: Slot): Slot {
    const { automaton, point, inside } = slot;
    if (point && !inside && !this.matters.has(point)) {
      const ahead = reachableFrom(point).flatMap(({ transitions }) => transitions.flatMap(actionsOf));
      const isFollowed = (variable: Variable): boolean =>
        !variable.owner && variable.size === 1 && !this.untracked.has(variable);
      this.matters.set(
        point,
        ahead.some(
          ({ action }) =>
            action.kind === 'run' || targetsOf(action).some(({ variable }) => isFollowed(variable)),
        ),
      );
    }
    return point && (inside || this.matters.get(point)) ? slot : { automaton, values: NONE };
  }

  private spawn(state: State, automaton: Automaton, args: readonly (number | undefined)[]): State {
    const { parameters, locals } = automaton.body;
    let values = NONE;
    for (const variable of locals) {
      const position = parameters.indexOf(variable);
      values =
        position >= 0
          ? this.set(values, variable, args.length > 0 ? args[position] : 0)
          : this.initialise(variable, values, this.reader(state.globals, values, state.slots.length));
    }
    return {
      ...state,
      slots: [...state.slots, this.slot({ automaton, point: automaton.points[0], values })],
    };
  }

  private record(
    run: ActionOf<'run'>,
    automaton: Automaton,
    pid: number,
    args: readonly (number | undefined)[],
  ): void {
    const constants = new Map<Variable, number>();
    automaton.body.parameters.forEach((parameter, i) => {
      if (args[i] !== undefined && !this.facts.written.has(parameter))
        constants.set(parameter, wrapInto(parameter.type, args[i]));
    });
    let instance = this.instances.find((other) => other.automaton === automaton && other.pid === pid);
    if (!instance) this.instances.push((instance = { automaton, pid, isInitial: false, constants }));
    for (const [parameter, value] of instance.constants)
      if (constants.get(parameter) !== value) instance.constants.delete(parameter);
    this.created.set(run, (this.created.get(run) ?? new Set<Instance>()).add(instance));
  }

  private *successors(state: State): Generator<State> {
    const { slots, holder } = state;
    for (const [pid, slot] of slots.entries()) {
      if (!slot.point || pid !== (holder ?? pid)) continue;
      const known = this.reader(state.globals, slot.values, pid);
      let isCertain = false;
      let mayBeHeldBack = slot.automaton.body.provided !== undefined || this.facts.program.hasPriorities;
      for (const transition of slot.point.transitions) {
        const enabled: boolean | undefined =
          transition.action.kind === 'else' ? !isCertain : isEnabled(transition, known);
        if (enabled !== false) yield this.fire(state, pid, transition);
        isCertain ||= enabled === true;
      }
      mayBeHeldBack ||= !isCertain;
      if (holder !== undefined && !slot.inside && mayBeHeldBack) yield { ...state, holder: undefined };
    }
    const last = slots.at(-1);
    if (holder === undefined && last && !last.point && this.mortal.has(last.automaton))
      yield { ...state, slots: slots.slice(0, -1) };
  }

  private fire(before: State, pid: number, transition: Transition): State {
    const { action } = transition;
    const slot = before.slots[pid];
    if (action.kind === 'd_step')
      return {
        ...before,
        slots: before.slots.with(pid, { ...slot, point: action.entry, inside: transition }),
        holder: pid,
      };

    const known = this.reader(before.globals, slot.values, pid);
    let state = before;
    if (action.kind === 'run') {
      const automaton = this.facts.proctype(action.proctype);
      const args = action.args.map((arg) => fold(arg, known));
      this.record(action, automaton, before.slots.length, args);
      state = this.spawn(before, automaton, args);
    }
    let [{ globals }, { values }] = [state, slot];
    for (const { variable } of targetsOf(action)) {
      const value = action.kind === 'assign' ? fold(action.value, known) : undefined;
      if (variable.owner) values = this.set(values, variable, value);
      else globals = this.set(globals, variable, value);
    }
    const inside = transition.target && slot.inside;
    const { target: point, holds } = transition.target ? transition : (slot.inside ?? transition);
    const moved = this.slot({ automaton: slot.automaton, point, inside, values });
    // A rendezvous hands control to the receiver.
    const keepsControl = inside || (holds && moved.point && action.kind !== 'send');
    return { slots: state.slots.with(pid, moved), globals, holder: keepsControl ? pid : undefined };
  }
}

/** Undefined where it depends on what is not known. */
function isEnabled({ action }: Transition, known: (term: Term) => number | undefined): boolean | undefined {
  if (action.kind === 'd_step') {
    const [first, second] = action.entry.transitions;
    return first && !second && first.action.kind !== 'else' ? isEnabled(first, known) : undefined;
  }
  if (action.kind !== 'condition') return ['send', 'receive', 'end'].includes(action.kind) ? undefined : true;
  const value = fold(action.term, known);
  return value === undefined ? value : value !== 0;
}
