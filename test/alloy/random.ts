// Random well-typed Alloy formulas, by seed.

const STATIC = `open util/ordering[O] as ord
open util/relation as rel
abstract sig A { f: set A, g: lone B, n: lone Int }
sig A1, A2 extends A {}
sig B { h: A -> lone B, q: seq A1 }
one sig B1 extends B {}
sig O { o: one A + B }
sig S in A + B {}
fun twice[r: univ -> univ]: univ -> univ { r.r }
pred meets[x, y: set univ] { some x & y }
let both[p, r] = { p and r }
`;

const TEMPORAL = `sig A { var f: set A, g: lone B, var n: lone Int }
var sig B { var h: A -> lone B }
var sig B1 extends B {}
var sig S in A {}
fun twice[r: univ -> univ]: univ -> univ { r.r' }
pred meets[x, y: set univ] { some x & y' }
let both[p, r] = { p and after r }
`;

class Generator {
  private readonly variables: string[] = [];

  constructor(
    private state: number,
    private readonly isTemporal: boolean,
  ) {}

  private below(bound: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }

  private pick<T>(...items: T[]): T {
    return items[this.below(items.length)];
  }

  private either(...makers: (false | (() => string))[]): string {
    return `(${this.pick(...makers.filter((make) => make !== false))()})`;
  }

  private bound(count: number, depth: number, body: () => string): string {
    const set = this.relation(1, depth);
    const names = Array.from({ length: count }, (_, i) => `v${this.variables.length + i}`);
    this.variables.push(...names);
    const text = `${count > 1 ? this.pick('', 'disj ') : ''}${names.join(', ')}: ${set} | ${body()}`;
    this.variables.length -= count;
    return text;
  }

  relation(arity: number, depth: number): string {
    const extra = (...names: string[]) => (this.isTemporal ? [] : names);
    if (depth <= 0) {
      if (arity === 1)
        return this.pick(
          'A',
          'B',
          'S',
          'B1',
          'univ',
          'none',
          ...extra('A1', 'O', 'ord/last'),
          ...this.variables,
          ...this.variables,
        );
      return arity === 2
        ? this.pick('f', 'f', 'g', 'n', 'iden', ...extra('o', 'ord/next'))
        : this.pick('h', ...extra('q'));
    }
    const of = (width = arity) => this.relation(width, depth - 1 - this.below(2));
    const left = 1 + this.below(3);
    const right = arity + 2 - left;
    const split = 1 + this.below(arity - 1);
    return this.either(
      () => `${of()} ${this.pick('+', '+', '-', '&', '++')} ${of()}`,
      right >= 1 && right <= 3 && (() => `${of(left)}.${of(right)}`),
      arity < 3 && (() => `${of(arity + 1)}[${of(1)}]`),
      arity > 1 && (() => `${of(split)} -> ${of(arity - split)}`),
      () => this.pick(`${of(1)} <: ${of()}`, `${of()} :> ${of(1)}`),
      arity === 2 && (() => this.pick(`~${of()}`, `^${of()}`, `*${of()}`, `twice[${of()}]`)),
      arity < 3 && (() => `{ ${this.bound(arity, depth - 2, () => this.formula(depth - 1))} }`),
      () => `${this.formula(depth - 2)} implies ${of()} else ${of()}`,
      arity === 1 && (() => `none + ${this.number(depth - 1)}`),
      this.isTemporal && (() => `${of()}'`),
    );
  }

  number(depth: number): string {
    if (depth <= 0)
      return this.pick(`(${this.below(11) - 5})`, `(#${this.relation(1 + this.below(2), 0)})`, '(A.n)');
    const of = () => this.number(depth - 1);
    return this.either(
      () => `#${this.relation(1 + this.below(3), depth - 1)}`,
      () => `${this.pick('plus', 'minus', 'mul', 'div', 'rem')}[${of()}, ${of()}]`,
      () => `${of()} ${this.pick('<<', '>>', '>>>', '+')} ${of()}`,
      () => `sum ${this.bound(1, depth - 1, of)}`,
      () => `${this.pick('integer/max', 'integer/min', 'integer/nexts', 'signum')}[${of()}]`,
      () => `${this.formula(depth - 1)} implies ${of()} else ${of()}`,
    );
  }

  formula(depth: number): string {
    const arity = this.pick(1, 1, 2, 2, 3);
    const relation = (width = arity) => this.relation(width, depth - this.below(2));
    const of = () => this.formula(depth - 1);
    const word = () => this.pick('', 'one', 'lone', 'some');
    const isDeep = depth > 0;
    const unary = () =>
      `${this.pick('always', 'eventually', 'after', 'after', 'before', 'once', 'historically')} ${of()}`;
    return this.either(
      () => `${this.pick('no', 'some', 'one', 'lone')} ${relation()}`,
      () => `${relation()} ${this.pick('in', 'not in', '=', '!=')} ${relation()}`,
      () => `${this.number(depth)} ${this.pick('<', '>=', '=', '!=', 'not >')} ${this.number(depth - 1)}`,
      arity > 1 &&
        (() =>
          `${relation()} in ${relation(1)} ${word()} -> ${word()} ${arity === 2 ? relation(1) : `(A ${word()} -> ${word()} B)`}`),
      isDeep && (() => `${of()} ${this.pick('and', 'or', 'iff', 'implies')} ${of()}`),
      isDeep &&
        (() => this.pick(`not ${of()}`, `both[${of()}, ${of()}]`, `meets[${relation(1)}, ${relation(1)}]`)),
      isDeep &&
        (() =>
          `${this.pick('all', 'some', 'no', 'one', 'lone')} ${this.bound(1 + this.below(2), depth - 1, of)}`),
      isDeep && (() => `let ${this.bound(1, depth - 1, of).replace(':', ' =')}`),
      isDeep && this.isTemporal && unary,
      isDeep && this.isTemporal && unary,
      isDeep &&
        this.isTemporal &&
        (() => `${of()} ${this.pick('until', 'releases', 'since', 'triggered', ';')} ${of()}`),
      !this.isTemporal &&
        (() => `rel/${this.pick('transitive', 'symmetric', 'antisymmetric', 'irreflexive')}[${relation(2)}]`),
    );
  }
}

/** A model with one command for each seed. Each joins three formulas, so that about half have an instance. */
export function randomAlloy(seeds: readonly number[], isTemporal: boolean): string {
  const commands = seeds.map((seed) => {
    const generator = new Generator(Math.imul(seed, 0x9e3779b1), isTemporal);
    const formulas = [3, 2, 2].map((depth) => generator.formula(depth));
    const scope = `2 but ${2 + (seed % 2)} Int${isTemporal ? `, ${1 + (seed % 3)} steps` : `, ${2 + (seed % 3)} A`}`;
    return `run c${seed} { ${formulas.join('\n  ')} } for ${scope}\n`;
  });
  return (isTemporal ? TEMPORAL : STATIC) + commands.join('');
}
