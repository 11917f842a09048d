import { fold, type Action, type Reference, type Term, type Variable } from '../program.js';
import type { Facts } from './facts.js';

/** For each variable, the declarations of the channels that it may come to name. */
export class Aliases {
  private readonly channels: readonly Variable[];
  private readonly ofVariable = new Map<Variable, Set<Variable>>();
  /** For each declaration, what each field of its messages may name. */
  private readonly ofField = new Map<Variable, Set<Variable>[]>();
  private changed = true;

  constructor(private readonly facts: Facts) {
    const variables = [...facts.program.globals, ...facts.flow.processes.flatMap(({ body }) => body.locals)];
    this.channels = variables.filter(({ channel }) => channel);
    for (const variable of this.channels) {
      this.held(variable).add(variable);
      this.ofField.set(
        variable,
        variable.channel!.fields.map(() => new Set()),
      );
    }
    const actions = [...facts.actions.values()].flat();
    while (this.changed) {
      this.changed = false;
      for (const variable of variables)
        for (const term of variable.initial) this.pour(this.named(term), this.held(variable));
      for (const action of actions) this.follow(action);
    }
  }

  of({ variable }: Reference): Variable[] {
    return this.channels.filter((channel) => this.held(variable).has(channel));
  }

  /** Those of `of` that are rendezvous channels. */
  rendezvous(reference: Reference): Variable[] {
    return this.of(reference).filter(({ channel }) => channel!.capacity === 0);
  }

  private held(variable: Variable): Set<Variable> {
    if (!this.ofVariable.has(variable)) this.ofVariable.set(variable, new Set());
    return this.ofVariable.get(variable)!;
  }

  /** A computed number may be that of any channel. */
  private named(term: Term): Iterable<Variable> {
    if (term.kind === 'reference') return this.held(term.variable);
    if (term.kind === 'remoteVariable') return this.named(term.local);
    if (term.kind === 'conditional') return [...this.named(term.then), ...this.named(term.else)];
    return fold(term) === 0 ? [] : this.channels;
  }

  private pour(from: Iterable<Variable>, into: Set<Variable>): void {
    const before = into.size;
    for (const channel of from) into.add(channel);
    this.changed ||= into.size > before;
  }

  private follow(action: Action): void {
    if (action.kind === 'assign' && action.target)
      this.pour(this.named(action.value), this.held(action.target.variable));
    if (action.kind === 'run') {
      const { parameters } = this.facts.proctype(action.proctype).body;
      parameters.forEach((parameter, i) => this.pour(this.named(action.args[i]), this.held(parameter)));
    }
    if (action.kind !== 'send' && action.kind !== 'receive') return;
    for (const channel of this.of(action.channel)) {
      this.ofField.get(channel)!.forEach((field, i) => {
        if (action.kind === 'send' && i < action.args.length) this.pour(this.named(action.args[i]), field);
        const target = action.kind === 'receive' && action.patterns[i]?.target;
        if (target) this.pour(field, this.held(target.variable));
      });
    }
  }
}
