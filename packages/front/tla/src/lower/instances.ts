import { sameType, sameExpr, type Declaration, type Definition } from '@viab/ir';
import type { Env } from '../resolve/sites.js';
import type { Operator } from '../resolve/terms.js';
import type { Typed } from '../types/encoding.js';
import type { Output } from '../types/output.js';
import { Growing, type Sort } from '../types/sorts.js';
import type { Moment } from './context.js';

/** An operator specialised to the sorts of its arguments. */
export interface Instance {
  readonly name: string;
  readonly parameters: readonly Sort[];
  /** The locals around it that it reads; they follow the arguments. */
  readonly captured: readonly Declaration[];
  readonly result: Sort;
}

/** What is known of a recursive instance while its body is being translated. */
export class Recursion {
  readonly parameters: Growing[];
  readonly result = new Growing();
  /** What this attempt at the body takes the instance to be. */
  assumed!: Instance;
  isCalled = false;
  hasGrown = false;

  constructor(sorts: readonly Sort[]) {
    this.parameters = sorts.map(() => new Growing());
    this.take(sorts);
  }

  take(sorts: readonly Sort[]): void {
    sorts.forEach((sort, i) => (this.hasGrown = this.parameters[i].add(sort) || this.hasGrown));
  }
}

const sameParameters = (a: readonly Declaration[], b: readonly Declaration[]): boolean =>
  a.length === b.length && a.every(({ name, type }, i) => name === b[i].name && sameType(type, b[i].type));

/** The instances of one round. An operator is identified together with its home, which fixes the locals that it sees. */
export class Instances {
  private readonly ids = new Map<Operator | Env, number>();
  private readonly finished = new Map<string, Instance>();
  private readonly written = new Map<Operator, Definition[]>();
  private readonly undo: (() => void)[] = [];
  readonly unfinished = new Map<string, Recursion>();
  /** The operators that a B LET has evaluated. */
  readonly evaluated = new Map<string, { readonly value: Typed; readonly moment: Moment }>();

  constructor(private readonly output: Output) {}

  idOf(thing: Operator | Env): number {
    if (!this.ids.has(thing)) this.ids.set(thing, this.ids.size);
    return this.ids.get(thing)!;
  }

  keyOf(operator: Operator, env: Env): string {
    return `${this.idOf(operator)} ${this.idOf(env.homeOf(operator))}`;
  }

  find(key: string): Instance | undefined {
    return this.finished.get(key);
  }

  remember(key: string, instance: Instance): void {
    this.finished.set(key, instance);
    this.undo.push(() => this.finished.delete(key));
  }

  /** The name of a definition like this one, which is added if there is none yet. */
  write(
    operator: Operator,
    base: string,
    { parameters, body }: Pick<Definition, 'parameters' | 'body'>,
    name?: string,
  ): string {
    const earlier = this.written.get(operator) ?? this.written.set(operator, []).get(operator)!;
    const same =
      !name &&
      earlier.find((other) => sameParameters(other.parameters, parameters) && sameExpr(other.body, body));
    if (same) return same.name;
    const definition = { name: name ?? this.output.globalName(base), span: operator.span, parameters, body };
    this.output.definitions.set(definition.name, definition);
    earlier.push(definition);
    this.undo.push(() => {
      earlier.pop();
      this.output.forget(definition.name);
    });
    return definition.name;
  }

  /** Returns a way to take back all that is added from now on. */
  checkpoint(): () => void {
    const { length } = this.undo;
    return () => {
      while (this.undo.length > length) this.undo.pop()!();
    };
  }
}
