import { build, isTrue, refuse, sameExpr, type Expr, type Span, type Substitution } from '@viab/ir';
import type { Mark } from '../flow/automaton.js';
import {
  lengthsOf,
  nameOf,
  type Reception,
  type Reference,
  type Term,
  type TermOf,
  type Variable,
} from '../program.js';
import { INT } from '../types.js';
import { PIDS, ZERO, isAlive, isAt, type Family, type Layout, type Process } from './layout.js';
import { all, either, firstOf, implies, isFalse, not, some, type Check } from './logic.js';
import { lengthOf, matches, positions, unpack } from './messages.js';
import {
  choose,
  compare,
  fromTruth,
  isComparison,
  literal,
  minus,
  narrowed,
  plus,
  ranging,
  times,
  truthOf,
  within,
  type Num,
} from './numbers.js';
import { channelNumber, queueAt, queuesNumbered, type Queue } from './queues.js';
import type { Store } from './stores.js';

/** Whether `timeout` is false, or holds where nothing else can move. */
export type Timeout = 'never' | 'whenStuck';

/** What an expression needs to know about the whole system. */
export interface World {
  readonly layout: Layout;
  /** What `_nr_pr` counts besides the processes. */
  readonly runningClaims: number;
  /** Whether one of the process's statements is executable, whatever its `provided` and priority say. */
  isEnabled(process: Process, timeout: Timeout, span: Span): Expr;
  isStuck(timeout: Timeout): Expr;
}

export function someProcessAt(layout: Layout, mark: Mark): Expr {
  const marked = ({ control }: Family): Parameters<typeof isAt>[1] =>
    control.points.filter(({ marks }) => marks.has(mark));
  return some(
    layout.families.map((family) => layout.someMember(family, (process) => isAt(process, marked(family)))),
  );
}

/** Translates the terms that one process evaluates in one state, and gathers what must hold for them to make sense. */
export class Evaluation {
  readonly checks: Check[] = [];
  /** What `&&`, `||` and conditional expressions have established on the way to the current term. */
  private readonly assumed: Expr[] = [];
  private readonly layout: Layout;

  constructor(
    private readonly world: World,
    private readonly process: Process | undefined,
    private readonly timeout: Timeout,
  ) {
    this.layout = world.layout;
  }

  require(wanted: Expr, message: string | undefined, span: Span): void {
    const condition = implies(all(this.assumed), wanted);
    if (!isTrue(condition) && !this.checks.some((check) => sameExpr(check.condition, condition)))
      this.checks.push({ condition, message, span });
  }

  truth(term: Term): Expr {
    return truthOf(this.value(term));
  }

  value(term: Term): Num {
    return this.layout.arithmetic.exact(this.unwrapped(term));
  }

  /** The right value modulo 2^32, which is enough for storing it. */
  unwrapped(term: Term): Num {
    switch (term.kind) {
      case 'constant': {
        const number = literal(term.value);
        if (!term.mtype) return number;
        return {
          ...number,
          expr: this.layout.names.call(`mtype ${term.mtype}`, term.mtype, [], () => number.expr, term.span),
        };
      }
      case 'reference':
        return this.read(term.variable, this.place(term), this.process);
      case 'unary':
        if (term.operator === '!') return fromTruth(not(this.truth(term.operand)));
        return minus(literal(term.operator === '-' ? 0 : -1), this.unwrapped(term.operand));
      case 'binary':
        return this.binary(term);
      case 'conditional': {
        const condition = this.truth(term.condition);
        const then = this.assuming(condition, () => this.unwrapped(term.then));
        return choose(
          condition,
          then,
          this.assuming(not(condition), () => this.unwrapped(term.else)),
        );
      }
      case 'builtin':
        return this.builtin(term);
      case 'channelTest':
        return this.channelTest(term);
      case 'poll':
        return fromTruth(this.hasMessage(term, this.buffered(term.channel, this.queues(term.channel))));
      case 'processQuery':
        return this.processQuery(term);
      case 'remoteLabel':
        return this.remote(term, (process) => {
          const labelled = process.family.control.points.filter(({ labels }) => labels.includes(term.label));
          return fromTruth(isAt(process, labelled));
        });
      case 'remoteVariable': {
        const place = this.place(term.local);
        return this.remote(term, (process) => this.read(term.local.variable, place, process));
      }
      case 'temporal':
        return this.connective(term);
    }
  }

  assign(target: Reference, value: Num): Substitution {
    const { variable } = target;
    const stored = this.layout.arithmetic.wrap(value, variable.type);
    return this.store(variable, this.process).write(
      this.process?.pid ?? ZERO,
      this.place(target),
      stored.expr,
    );
  }

  /** The channels that a reference may name; a check sees to it that it names one. */
  queues(reference: Reference): Queue[] {
    const { layout, process } = this;
    const { variable, span } = reference;
    if (layout.facts.isFixedChannel(variable))
      return [queueAt(layout, variable, this.place(reference), process)];
    const number = this.value(reference);
    const queues = layout.aliases
      .of(reference)
      .flatMap((declaration) => queuesNumbered(layout, declaration, number, process));
    this.require(
      some(queues.map(({ when }) => when)),
      `\`${nameOf(variable)}\` does not name a channel`,
      span,
    );
    return queues;
  }

  /** The values that a reception insists on. */
  wanted({ patterns }: Reception): (Num | undefined)[] {
    return patterns.map(({ match }) => match && this.value(match));
  }

  /** Whether the channel holds a message that the reception takes. */
  hasMessage(reception: Reception, queues: readonly Queue[]): Expr {
    const holdsOne = ({ type, contents }: Queue): Expr => {
      const isFilled = compare('>', lengthOf(type, contents), ZERO);
      const wanted = this.assuming(isFilled, () => this.wanted(reception));
      if (isFalse(isFilled) || !wanted.some(Boolean)) return isFilled;
      if (reception.random)
        return positions(type, contents, (fields) => matches(fields, wanted), this.layout.names).any;
      return all([isFilled, matches(unpack(type, build.op('first', [contents])), wanted)]);
    };
    return queues.length === 0
      ? build.FALSE
      : firstOf(queues, (queue) => this.assuming(queue.when, () => holdsOne(queue)), either);
  }

  /** The same queues, for an operation that a rendezvous channel does not allow. */
  buffered({ span }: Reference, queues: Queue[], problem = 'a rendezvous channel cannot be polled'): Queue[] {
    this.require(
      not(some(queues.flatMap(({ type, when }) => (type.capacity === 0 ? when : [])))),
      problem,
      span,
    );
    return queues;
  }

  assuming<T>(condition: Expr, evaluate: () => T): T {
    this.assumed.push(condition);
    const result = evaluate();
    this.assumed.pop();
    return result;
  }

  private store(variable: Variable, process?: Process): Store {
    return (variable.owner ? process!.family : this.layout.globals).stores.get(variable)!;
  }

  private read(variable: Variable, place: Num, process?: Process): Num {
    if (this.layout.facts.isFixedChannel(variable))
      return channelNumber(this.layout, variable, place, process);
    const constant = process?.family.instance?.constants.get(variable);
    if (constant !== undefined) return literal(constant);
    return ranging(this.store(variable, process).read(process?.pid ?? ZERO, place), variable.type);
  }

  private place({ variable, indices, span }: Reference): Num {
    return lengthsOf(variable).reduce((outer, length, i) => {
      const index = this.value(indices[i]);
      const message = `invalid array index: \`${nameOf(variable)}\` has the places 0 to ${length - 1}`;
      this.require(within(index, 0, length), message, span);
      return plus(times(outer, literal(length)), narrowed(index, { min: 0, max: length - 1 }));
    }, ZERO);
  }

  private binary({ operator, left, right, span }: TermOf<'binary'>): Num {
    if (operator === '&&' || operator === '||') {
      const first = this.truth(left);
      const second = this.assuming(operator === '&&' ? first : not(first), () => this.truth(right));
      return fromTruth((operator === '&&' ? all : some)([first, second]));
    }
    if (isComparison(operator))
      return fromTruth(compare(operator, this.value(left), this.value(right), span));
    const { arithmetic } = this.layout;
    const [a, b] = [this.unwrapped(left), this.unwrapped(right)];
    if (operator === '/' || operator === '%')
      this.require(compare('!=', arithmetic.exact(b), ZERO), undefined, span);
    return arithmetic.apply(operator, a, b, span);
  }

  private connective({ connective, operands, span }: TermOf<'temporal'>): Num {
    if (connective !== 'implies' && connective !== 'equivalent')
      refuse('P013', 'a temporal formula has no value to compute with', span);
    const first = this.truth(operands[0]);
    if (connective === 'equivalent') return fromTruth(build.op(connective, [first, this.truth(operands[1])]));
    return fromTruth(
      implies(
        first,
        this.assuming(first, () => this.truth(operands[1])),
      ),
    );
  }

  private builtin({ name, span }: TermOf<'builtin'>): Num {
    const { layout, world } = this;
    switch (name) {
      case 'timeout':
        return fromTruth(this.timeout === 'never' ? build.FALSE : world.isStuck('never'));
      case 'np_':
        return fromTruth(
          all([
            not(someProcessAt(layout, 'progress')),
            this.process ? build.TRUE : not(world.isStuck('whenStuck')),
          ]),
        );
      case '_nr_pr':
        return plus(layout.processCount, literal(world.runningClaims));
      case '_last':
        return ranging(layout.last!.read(ZERO, ZERO), PIDS);
      case '_pid':
        return this.process?.pid ?? refuse('P013', '`_pid` has no meaning outside a process', span);
    }
  }

  private channelTest({ test, channel }: TermOf<'channelTest'>): Num {
    const queues = this.queues(channel);
    const outcome = ({ type, contents }: Queue): Num => {
      const length = type.capacity === 0 ? ZERO : lengthOf(type, contents);
      if (test === 'len') return length;
      const limit = literal(test.endsWith('full') ? Math.max(type.capacity, 1) : 0);
      return fromTruth(compare(test.startsWith('n') ? '!=' : '==', length, limit));
    };
    return queues.length === 0 ? ZERO : firstOf(queues, outcome, choose);
  }

  /** Something about the process with a pid; 0 if that is not a living member of one of the families. */
  private about(families: readonly Family[], pid: Num, ask: (process: Process) => Num): Num {
    return families.reduceRight((otherwise, family) => {
      const process = { family, pid: family.instance ? literal(family.instance.pid) : pid };
      const isIt = all([family.instance ? compare('==', pid, process.pid) : build.TRUE, isAlive(process)]);
      if (isFalse(isIt)) return otherwise;
      const answer = ask(process);
      return answer.truth
        ? fromTruth(either(isIt, answer.truth, truthOf(otherwise)))
        : choose(isIt, answer, otherwise);
    }, ZERO);
  }

  private remote(
    { proctype, pid }: TermOf<'remoteLabel' | 'remoteVariable'>,
    ask: (process: Process) => Num,
  ): Num {
    const families = this.layout.familiesOf(proctype);
    if (pid) return this.about(families, this.value(pid), ask);
    return families.reduceRight((otherwise, family) => {
      if (family.instance) {
        const process = { family, pid: literal(family.instance.pid) };
        return choose(isAlive(process), ask(process), otherwise);
      }
      const living = build.op('domain', [build.name(family.pc.variables[0])]);
      const oldest = { family, pid: ranging(build.op('min', [living]), PIDS) };
      return choose(compare('>', ranging(build.op('card', [living]), INT), ZERO), ask(oldest), otherwise);
    }, ZERO);
  }

  private processQuery({ query, pid, span }: TermOf<'processQuery'>): Num {
    const { families } = this.layout;
    const others =
      query === 'enabled'
        ? families.filter((family) => !family.instance || family !== this.process?.family)
        : families;
    return this.about(others, this.value(pid), (process) => {
      const { control } = process.family;
      if (query === 'enabled') return fromTruth(this.world.isEnabled(process, this.timeout, span));
      if (query === 'get_priority') return this.priorityOf(process);
      const cases = control.points.map((point) => ({ when: isAt(process, [point]), number: point.number }));
      return firstOf(cases, ({ number }) => literal(number), choose);
    });
  }

  priorityOf(process: Process): Num {
    return this.read(process.family.automaton.body.priority, ZERO, process);
  }
}
