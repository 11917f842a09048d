// The ways in which a row of values, such as a Promela array, is kept in state variables.
import {
  INTEGER,
  build,
  pairType,
  relationType,
  type Declaration,
  type Expr,
  type PairValue,
  type SetValue,
  type Span,
  type Substitution,
  type Valuation,
  type Value,
} from '@viab/ir';
import { branch, either, firstOf } from './logic.js';
import type { Names } from './names.js';
import { compare, constantOf, literal, minus, plus, times, type Num } from './numbers.js';

const { op } = build;

/** Only a pooled store looks at `pid`. */
export interface Store {
  readonly variables: readonly Declaration[];
  read(pid: Num, place: Num): Expr;
  write(pid: Num, place: Num, value: Expr): Substitution;
  /** Gives every place the same value. */
  fill(pid: Num, value: Expr): Substitution;
  /** What its variables hold before the first process is created. */
  readonly empty: Expr;
  /** Makes room for a new process, filled with zeros, where there is none yet. */
  open?(pid: Num): Substitution;
  /** Leaves no trace of the youngest process. */
  close(pid: Num): Substitution;
  valueIn(state: Valuation, pid: number, place: number): Value | undefined;
}

/** What a store is made for. */
export interface Row {
  readonly name: string;
  readonly span: Span;
  readonly size: number;
  readonly zero: Expr;
}

/** One state variable for each place: the quickest, where the places are few or the indices constant. */
export class Scalars implements Store {
  readonly variables: readonly Declaration[];
  readonly empty: Expr;

  constructor(
    private readonly row: Row,
    private readonly names: Names,
    suffixOf: (place: number) => string = () => '',
  ) {
    this.empty = row.zero;
    this.variables = Array.from({ length: row.size }, (_, place) =>
      build.declare(names.global(row.name + suffixOf(place)), row.zero.type, row.span),
    );
  }

  private cases(place: Num): { when: Expr; variable: Declaration }[] {
    return this.variables
      .map((variable, i) => ({ when: compare('==', place, literal(i)), variable }))
      .slice(Math.max(0, place.min), place.max + 1);
  }

  read(_pid: Num, place: Num): Expr {
    if (constantOf(place) !== undefined) return build.name(this.variables[place.min]);
    const lookUp = (expr: Expr): Expr =>
      firstOf(
        this.cases({ expr, min: 0, max: this.row.size - 1 }),
        ({ variable }) => build.name(variable),
        either,
      );
    return this.names.call(this, this.row.name, [place.expr], lookUp);
  }

  write(_pid: Num, place: Num, value: Expr): Substitution {
    if (constantOf(place) !== undefined) return build.assign(this.variables[place.min], value);
    const once = (base: string, e: Expr, use: (saved: Expr) => Substitution): Substitution =>
      e.kind === 'name' ? use(e) : this.names.saving(base, e, use);
    return once('index', place.expr, (expr) =>
      once('value', value, (saved) =>
        firstOf(
          this.cases({ expr, min: place.min, max: place.max }),
          ({ variable }) => build.assign(variable, saved),
          branch,
        ),
      ),
    );
  }

  fill(_pid: Num, value: Expr): Substitution {
    return build.sequential(this.variables.map((variable) => build.assign(variable, value)));
  }

  close(pid: Num): Substitution {
    return this.fill(pid, this.empty);
  }

  valueIn(state: Valuation, _pid: number, place: number): Value | undefined {
    return state.get(this.variables[place].name);
  }
}

/** One function from places to values. */
export class Table implements Store {
  readonly variables: readonly [Declaration];
  protected readonly table: Expr;

  constructor(
    protected readonly row: Row,
    names: Names,
  ) {
    this.variables = [build.declare(names.global(row.name), relationType(INTEGER, row.zero.type), row.span)];
    this.table = build.name(this.variables[0]);
  }

  get empty(): Expr {
    return this.constantly(literal(0), this.row.zero);
  }

  protected key(_pid: Num, place: Num): Num {
    return place;
  }

  protected constantly(pid: Num, value: Expr): Expr {
    const [first, last] = [0, this.row.size - 1].map((place) => this.key(pid, literal(place)).expr);
    if (this.row.size === 1) return build.set(pairType(INTEGER, value.type), [build.pair(first, value)]);
    return op('product', [op('interval', [first, last]), build.set(value.type, [value])]);
  }

  read(pid: Num, place: Num): Expr {
    return build.apply(this.table, this.key(pid, place).expr);
  }

  write(pid: Num, place: Num, value: Expr): Substitution {
    return build.assign(this.variables[0], build.update(this.table, this.key(pid, place).expr, value));
  }

  fill(pid: Num, value: Expr): Substitution {
    return build.assign(this.variables[0], this.constantly(pid, value));
  }

  close(pid: Num): Substitution {
    return this.fill(pid, this.row.zero);
  }

  valueIn(state: Valuation, pid: number, place: number): Value | undefined {
    const key = this.key(literal(pid), literal(place)).min;
    const items = (state.get(this.variables[0].name) as SetValue).items as readonly PairValue[];
    const isKey = (item?: PairValue): boolean => item?.left === BigInt(key);
    return (isKey(items[key]) ? items[key] : items.find(isKey))?.right;
  }
}

/** One function for all the living instances of a proctype, each with a stretch of keys. */
export class Pool extends Table {
  override get empty(): Expr {
    return build.set(pairType(INTEGER, this.row.zero.type), []);
  }

  protected override key(pid: Num, place: Num): Num {
    return plus(times(pid, literal(this.row.size)), place);
  }

  override fill(pid: Num, value: Expr): Substitution {
    return build.assign(this.variables[0], op('override', [this.table, this.constantly(pid, value)]));
  }

  open(pid: Num): Substitution {
    return this.fill(pid, this.row.zero);
  }

  override close(pid: Num): Substitution {
    const older = op('interval', [build.integer(0), minus(this.key(pid, literal(0)), literal(1)).expr]);
    return build.assign(this.variables[0], op('restrictDomain', [older, this.table]));
  }
}
