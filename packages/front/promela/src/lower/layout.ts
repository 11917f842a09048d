import {
  INTEGER,
  build,
  locate,
  type Declaration,
  type Expr,
  type GivenSet,
  type Substitution,
} from '@viab/ir';
import { Aliases } from '../analysis/aliases.js';
import type { Facts } from '../analysis/facts.js';
import type { Instance, Population } from '../analysis/population.js';
import { isScratch, restingPoints } from '../analysis/rests.js';
import type { Automaton, Point } from '../flow/automaton.js';
import { lengthsOf, type Variable } from '../program.js';
import { MAX_PROCESSES } from '../types.js';
import { all } from './logic.js';
import { messageType } from './messages.js';
import { Names } from './names.js';
import { Arithmetic, literal, ranging, type Num } from './numbers.js';
import { Pool, Scalars, Table, type Row, type Store } from './stores.js';

/** The longest arrays that are kept as scalars: with computed indices, and with constant ones only. */
const MAX_INDEXED_SCALARS = 32;
const MAX_SCALARS = 128;

export const ZERO = literal(0);
export const PIDS = { min: 0, max: MAX_PROCESSES - 1 };

/** The storage of the globals, or of the locals of a family. */
export interface Memory {
  readonly stores: ReadonlyMap<Variable, Store>;
  /** The contents of the buffered channels that each variable is declared with. */
  readonly queues: ReadonlyMap<Variable, Store>;
}

/** The control points of a proctype, as an enumerated set. Element 0 says that the process does not exist. */
export interface Control {
  readonly set: GivenSet;
  /** The points where a process may stand between operations; element `i + 1` is the point at `i`. */
  readonly points: readonly Point[];
  /** How the point is known within its proctype. */
  readonly labelOf: ReadonlyMap<Point, string>;
}

/** The processes that share state variables: a proctype at one pid, or all its instances in a pool. */
export interface Family extends Memory {
  readonly name: string;
  readonly automaton: Automaton;
  readonly control: Control;
  /** Absent for a pool. */
  readonly instance?: Instance;
  readonly pc: Store;
}

export interface Process {
  readonly family: Family;
  readonly pid: Num;
}

/** The index of each array on a variable's path, for one of its places. */
export function indicesAt(variable: Variable, place: number): number[] {
  let stride = variable.size;
  return lengthsOf(variable).map((length) => Math.floor(place / (stride /= length)) % length);
}

/** Where everything is kept in the state. */
export class Layout {
  readonly names = new Names();
  readonly arithmetic = new Arithmetic(this.names);
  readonly aliases: Aliases;
  readonly globals: Memory;
  readonly families: readonly Family[];
  readonly controls = new Map<Automaton, Control>();
  readonly stores: Store[] = [];
  /** `_nr_pr`, and `_last` if the model uses it. */
  readonly count: Store;
  readonly last?: Store;
  /** How far the `trace` or `notrace` has come: a place in its list of points, or -1 once it has no more to say. */
  readonly watcher?: Store;
  /** The hidden variables that can be forgotten after each step. */
  readonly scratch: readonly Variable[];

  /** With `stepwise`, a process may stand at any point, also inside an atomic sequence. */
  constructor(
    readonly facts: Facts,
    readonly population: Population,
    readonly stepwise: boolean,
  ) {
    const { program } = facts;
    const { instances, pooled } = population;
    this.aliases = new Aliases(facts);
    this.globals = this.memory(program.globals, '', false);
    const members = [...instances, ...pooled.map((automaton) => ({ automaton }))];
    const rests = new Map(
      members.map(({ automaton }) => [automaton, restingPoints(automaton, facts, this.aliases)]),
    );
    for (const [automaton, points] of rests) this.controls.set(automaton, this.control(automaton, points));
    this.families = members.map((member) => {
      const instance = 'pid' in member ? member : undefined;
      const { name } = member.automaton.body;
      const isAlone = members.filter(({ automaton }) => automaton === member.automaton).length === 1;
      return this.family(instance && !isAlone ? `${name}_${instance.pid}` : name, member.automaton, instance);
    });
    const counter = (name: string): Store =>
      this.keep(new Scalars({ name, span: program.span, size: 1, zero: ZERO.expr }, this.names));
    this.count = counter('nr_pr');
    this.last = facts.firstUse('_last') && counter('last_pid');
    this.watcher = facts.flow.events && counter('trace_point');
    this.scratch = program.globals.filter(
      (variable) =>
        variable.hidden &&
        facts.written.has(variable) &&
        !variable.channel &&
        isScratch(variable, facts, [...rests.values()].flat()),
    );
  }

  get processCount(): Num {
    return ranging(this.count.read(ZERO, ZERO), { min: 0, max: MAX_PROCESSES });
  }

  familiesOf(proctype: string): Family[] {
    return this.families.filter(({ automaton }) => automaton.body.name === proctype);
  }

  /** Any member of a family: for a pool, one that is bound to a new name. */
  member(family: Family, base: string): Process & { readonly bound: Declaration[]; readonly exists: Expr } {
    if (family.instance) return { family, pid: literal(family.instance.pid), bound: [], exists: build.TRUE };
    const variable = this.names.temporary(base, INTEGER);
    const process = { family, pid: ranging(build.name(variable), PIDS) };
    return { ...process, bound: [variable], exists: isAlive(process) };
  }

  /** Whether the test holds of some member. It must be false of a process that does not exist. */
  someMember(family: Family, test: (process: Process) => Expr): Expr {
    const member = this.member(family, 'other');
    return exists(member.bound, all([member.exists, test(member)]));
  }

  private keep(store: Store): Store {
    this.stores.push(store);
    return store;
  }

  private control(automaton: Automaton, rests: readonly Point[]): Control {
    const { name, span } = automaton.body;
    const ordered = [...new Set([...rests, ...automaton.points])];
    const taken = new Set<string>();
    const labelOf = new Map(
      ordered.map((point) => {
        const isEnd = point.transitions.some(({ action }) => action.kind === 'end');
        const base = point.labels[0] ?? (isEnd ? 'exit' : `L${locate(point.span).line}`);
        let label = base;
        for (let n = 2; taken.has(label); n++) label = `${base}p${n}`;
        taken.add(label);
        return [point, label];
      }),
    );
    const points = this.stepwise ? ordered : rests;
    const elements = ['absent', ...[...taken].map((label) => `at_${label}`)].map((label) =>
      this.names.global(`${name}_${label}`),
    );
    const set = {
      name: this.names.global(`${name}_POINTS`),
      span,
      elements: elements.slice(0, points.length + 1),
      deferred: false,
    };
    return { set, points, labelOf };
  }

  private family(name: string, automaton: Automaton, instance?: Instance): Family {
    const { span, locals, priority } = automaton.body;
    const control = this.controls.get(automaton)!;
    const row = { name: `${name}_pc`, span, size: 1, zero: build.element(control.set.name, 0) };
    const pc = this.keep(instance ? new Scalars(row, this.names) : new Pool(row, this.names));
    const kept = locals.filter(
      (local) => !instance?.constants.has(local) && (local !== priority || this.facts.program.hasPriorities),
    );
    return { name, automaton, control, instance, pc, ...this.memory(kept, `${name}_`, !instance) };
  }

  private memory(variables: readonly Variable[], prefix: string, isPool: boolean): Memory {
    const stores = new Map<Variable, Store>();
    const queues = new Map<Variable, Store>();
    for (const variable of variables) {
      const { path, span, size, channel } = variable;
      const name = prefix + path.map((part) => part.name.replace(/^_+(?=.)/, '')).join('_');
      const store = (row: Row, limit: number): Store => {
        if (isPool || size > limit) return this.keep(new (isPool ? Pool : Table)(row, this.names));
        const suffixOf = (place: number): string =>
          indicesAt(variable, place)
            .map((index) => `_${index}`)
            .join('');
        return this.keep(new Scalars(row, this.names, suffixOf));
      };
      const isFixed = this.facts.isFixedChannel(variable);
      const limit = this.facts.indexed.has(variable) ? MAX_INDEXED_SCALARS : MAX_SCALARS;
      if (!isFixed) stores.set(variable, store({ name, span, size, zero: ZERO.expr }, limit));
      if (!channel?.capacity) continue;
      const zero = build.sequence(messageType(channel), []);
      queues.set(
        variable,
        store({ name: isFixed ? name : `${name}_queue`, span, size, zero }, MAX_INDEXED_SCALARS),
      );
    }
    return { stores, queues };
  }
}

export const exists = (bound: readonly Declaration[], where: Expr): Expr =>
  bound.length === 0 || where.kind === 'boolean' ? where : build.exists(bound, where);

export const pcOf = ({ family, pid }: Process): Expr => family.pc.read(pid, ZERO);

export function elementOf({ control }: Family, point: Point | undefined): Expr {
  return build.element(control.set.name, point ? control.points.indexOf(point) + 1 : 0);
}

export function isAlive(process: Process): Expr {
  const { family, pid } = process;
  if (family.instance) return build.op('notEqual', [pcOf(process), elementOf(family, undefined)]);
  return build.member(pid.expr, build.op('domain', [build.name(family.pc.variables[0])]));
}

/** Whether the process stands at one of the points; `undefined` is for a process that does not exist. */
export function isAt(process: Process, points: readonly (Point | undefined)[]): Expr {
  const elements = points.map((point) => elementOf(process.family, point));
  if (elements.length < 2)
    return elements.length === 0 ? build.FALSE : build.equal(pcOf(process), elements[0]);
  return build.member(pcOf(process), build.set(elements[0].type, elements));
}

export const moveTo = ({ family, pid }: Process, point: Point): Substitution =>
  family.pc.write(pid, ZERO, elementOf(family, point));
