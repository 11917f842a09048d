import type { Valuation, Value } from '@viab/ir';
import type { Datum } from './sets.js';

interface Binding {
  readonly name: string;
  readonly read: () => Datum;
  readonly outer?: Binding;
}

/** The values of names: a state, perhaps the state after it, and the bound variables on top. */
export class Scope {
  constructor(
    private readonly state: Valuation,
    readonly after?: Valuation,
    private readonly bindings?: Binding,
  ) {}

  with(name: string, value: Datum): Scope {
    return this.withDelayed(name, () => value);
  }

  withAll(values: Iterable<readonly [string, Value]>): Scope {
    return [...values].reduce<Scope>((scope, [name, value]) => scope.with(name, value), this);
  }

  /** The value is computed when it is first needed. */
  withDelayed(name: string, compute: () => Datum): Scope {
    let known: Datum | undefined;
    return new Scope(this.state, this.after, {
      name,
      read: () => (known ??= compute()),
      outer: this.bindings,
    });
  }

  lookUp(name: string): Datum | undefined {
    for (let binding = this.bindings; binding; binding = binding.outer) {
      if (binding.name === name) return binding.read();
    }
    return this.state.get(name);
  }
}
