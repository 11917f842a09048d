// Seeded random Promela programs, small enough for Spin to search in a moment.
import { Dice } from '@viab/random';

/** `safety` programs have assertions; the others have an `ltl` block, or `progress` or `accept` labels. */
export type Aim = 'safety' | 'ltl' | 'progress' | 'accept';

interface Context {
  readonly depth: number;
  /** Where a statement may run again and again, values must stay small. */
  readonly repeats: boolean;
  readonly inLoop: boolean;
  readonly inside?: 'atomic' | 'd_step';
}

const TYPES = ['bit', 'bool', 'byte', 'byte', 'short', 'int'];

export const randomProgram = (seed: number, aim: Aim): string => new Generator(new Dice(seed), aim).program();

class Generator {
  private readonly has: Record<string, boolean> = {};
  private locals: string[] = [];
  private channels: string[] = [];
  private labels: string[] = [];
  private mayRun = false;
  private count = 0;

  constructor(
    private readonly dice: Dice,
    private readonly aim: Aim,
  ) {
    const odds = {
      channels: 0.6,
      run: 0.4,
      unless: 0.25,
      timeout: 0.3,
      goto: 0.4,
      badIndex: 0.06,
      arithmetic: 0.4,
      priorities: 0.08,
      spawnLoop: 0.3,
    };
    for (const [feature, chance] of Object.entries(odds)) this.has[feature] = dice.chance(chance);
    this.has.rendezvous = this.has.channels && !this.has.priorities && dice.chance(0.6);
    this.has.badIndex &&= aim === 'safety';
  }

  program(): string {
    const { dice, has } = this;
    const capacity = () => (has.rendezvous && dice.chance(0.7) ? 0 : dice.between(1, 2));
    const lines = [
      'mtype = { red, green, blue };',
      'typedef Pair { byte lo = 1; bit hi[2] };',
      `${dice.pick(TYPES)} x = ${dice.below(3)}; ${dice.pick(TYPES)} y; unsigned u : ${dice.between(1, 4)};`,
      `byte a[${dice.pick([3, 3, 3, 40])}]; Pair s[2];`,
      `chan c = [${capacity()}] of { byte, ${dice.pick(TYPES)} }; chan d[2] = [${capacity()}] of { mtype, byte };`,
      'chan q = [2] of { byte, byte };',
      '#define NEXT(v) ((v + 1) % 3)',
      'inline bump(v) { v = NEXT(v) }',
      `proctype child(byte k; chan out) { ${this.body(['k'], ['out'], false, 2)} }`,
    ];
    const count = dice.between(1, 3);
    for (let i = 0; i < count; i++) {
      const copies = count < 3 && dice.chance(0.2) ? ' [2]' : '';
      const priority = has.priorities ? ` priority ${dice.between(1, 3)}` : '';
      const provided = dice.chance(0.08) ? ` provided (x != ${dice.below(3)} || y == 0)` : '';
      const header =
        i === count - 1 && dice.chance(0.3)
          ? 'init'
          : `active${copies} proctype p${i}()${priority}${provided}`;
      lines.push(`${header} {\n${this.body([], [], has.run && !copies, count > 2 ? 3 : 5)}\n}`);
    }
    if (this.aim === 'ltl') lines.push(`ltl { ${this.formula(3)} }`);
    return `${lines.join('\n')}\n`;
  }

  private body(parameters: string[], channels: string[], mayRun: boolean, length: number): string {
    const { dice, has } = this;
    const own = has.channels && dice.chance(0.25);
    const jumpsBack = has.goto && dice.chance(0.4);
    this.locals = [...parameters, 'i'];
    this.channels = ['c', 'c', 'd[0]', 'd[i % 2]', ...channels, ...channels, ...(own ? ['own'] : [])];
    this.labels = has.goto ? ['done', ...(jumpsBack ? ['again'] : [])] : [];
    this.mayRun = mayRun;
    const context = { depth: 0, repeats: jumpsBack, inLoop: false };
    const spawn = has.spawnLoop
      ? this.spawnLoop()
      : `run child(${this.small()}, ${dice.pick(this.channels)})`;
    const statements = dice.several(1, length, () => this.labelled(context));
    return [
      `byte i = ${dice.pick(['0', '1', '_pid % 2'])}`,
      ...(own ? [`chan own = [${has.rendezvous ? dice.below(2) : 1}] of { byte, byte }`] : []),
      ...(mayRun ? [dice.chance(0.4) ? `atomic { ${spawn} }` : spawn] : []),
      ...(jumpsBack ? ['again: i = NEXT(i)'] : []),
      ...statements,
      ...(has.goto ? [`done: ${this.simple(context)}`] : []),
    ].join(dice.pick([';\n', '\n']));
  }

  /** The second kind of loop has a bound that only a search can find. */
  private spawnLoop(): string {
    const run = `run child(i, ${this.dice.pick(this.channels)})`;
    return this.dice.chance(0.5)
      ? `for (i : 0 .. 1) { ${run} }`
      : `do :: atomic { s[0].lo < 3 -> s[0].lo++; ${run} } :: else -> break od`;
  }

  private formula(depth: number): string {
    const { dice } = this;
    const inner = () => `(${this.formula(depth - 1)})`;
    if (depth === 0)
      return `${dice.pick(['x', 'y', 'u', 'a[0]', 'len(q)'])} ${dice.pick(['==', '!=', '<'])} ${dice.below(3)}`;
    return dice.oneOf(
      [5, () => `${dice.pick(['[]', '<>', '[]', '<>', '!'])} ${inner()}`],
      [
        3,
        () =>
          `(${this.formula(depth > 2 ? 1 : 0)}) ${dice.pick(['U', 'W', 'V', '->', '&&', '||', '<->'])} ${inner()}`,
      ],
      [1, () => this.formula(0)],
    );
  }

  private variable(): string {
    const { dice } = this;
    const index = () => (this.has.badIndex ? this.small() : dice.pick(['0', '2', 'i % 3', 'u % 3']));
    return dice.oneOf(
      [4, () => dice.pick(['x', 'y', 'u'])],
      [3, () => dice.pick(this.locals)],
      [1, () => `a[${index()}]`],
      [0.5, () => dice.pick(['s[1].lo', 's[i % 2].hi[1]'])],
    );
  }

  /** pan puts a message back from the variables that took it, so one that is narrower than its field corrupts it. */
  private target(): string {
    return this.variable().replace(/^[xyu]$/, 'a[1]');
  }

  private small(): string {
    return this.dice.oneOf(
      [3, () => String(this.dice.below(4))],
      [2, () => this.dice.pick(['x', 'y', 'i', 'u'])],
    );
  }

  private value(depth: number): string {
    const { dice, has } = this;
    const inner = () => this.value(depth - 1);
    if (depth === 0) return dice.chance(0.6) ? this.variable() : String(dice.below(3));
    return dice.oneOf(
      [3, inner],
      [3, () => `(${inner()} ${dice.pick(['+', '-', '*'])} ${inner()})`],
      [has.arithmetic && 3, () => `(${inner()} ${dice.pick(['&', '|', '^'])} ${inner()})`],
      [
        has.arithmetic && 2,
        () => `(${inner()} ${dice.pick(['/', '%'])} ${dice.pick(['2', '3', '(-2)', '(u + 1)'])})`,
      ],
      [
        has.arithmetic && 2,
        () => `(${inner()} ${dice.pick(['<<', '>>'])} ${dice.pick(['1', '7', 'u', '30'])})`,
      ],
      [has.arithmetic && 2, () => `${dice.pick(['~', '-', '!'])}(${inner()})`],
      [has.arithmetic && 2, () => dice.pick(['255', '256', '32767', '65537', '2147483647', '(-129)'])],
      [1, () => `(${this.comparison()} -> ${inner()} : ${inner()})`],
      [0.5, () => dice.pick(['_pid', 'len(q)', 'green', ...(this.aim === 'safety' ? ['_nr_pr'] : [])])],
    );
  }

  private comparison(): string {
    return `${this.variable()} ${this.dice.pick(['==', '!=', '!=', '<', '<=', '>='])} ${this.small()}`;
  }

  private condition(): string {
    const { dice, has } = this;
    return dice.oneOf(
      [5, () => this.comparison()],
      [2, () => `(${this.comparison()} ${dice.pick(['&&', '||'])} !(${this.comparison()}))`],
      [1, () => `${this.value(2)} != 1`],
      [
        has.channels && 1,
        () => `${dice.pick(['empty', 'nempty', 'full', 'nfull'])}(${dice.pick([...this.channels, 'q'])})`,
      ],
      [has.channels && 1, () => `q${dice.pick(['?', '??'])}[${dice.below(2)}, i]`],
    );
  }

  private assignment({ repeats }: Context): string {
    const { dice } = this;
    if (repeats) return `${this.variable()} = ${dice.chance(0.5) ? dice.below(3) : `${this.value(1)} & 1`}`;
    return dice.chance(0.25)
      ? this.variable() + dice.pick(['++', '--'])
      : `${this.variable()} = ${this.value(2)}`;
  }

  private communication(): string {
    const { dice } = this;
    const pattern = () =>
      dice.oneOf(
        [4, () => this.target()],
        [1, () => '_'],
        [1, () => String(dice.below(2))],
        [1, () => 'eval(i)'],
      );
    // Spin does not let one variable take two fields.
    const patterns = () => `${pattern()}, ${dice.pick(['_', 's[0].hi[0]', '1'])}`;
    return dice.oneOf(
      [4, () => `${dice.pick(this.channels)}!${this.small()}, ${this.small()}`],
      // pan looks the channel up again after each field, and goes astray if a field has changed its index.
      [4, () => `${dice.pick(this.channels)}?${patterns()}`.replace('d[i % 2]?i,', 'd[1]?i,')],
      [2, () => `q${dice.pick(['!', '!!'])}${this.small()}(${dice.below(2)})`],
      [1, () => `q??${patterns()}`],
      [0.5, () => `q${dice.pick(['?', '??'])}<${patterns()}>`],
    );
  }

  /** A statement that cannot block. */
  private simple(context: Context): string {
    const { dice, has } = this;
    return dice.oneOf(
      [6, () => this.assignment(context)],
      [1, () => 'skip'],
      [1, () => 'bump(i)'],
      [0.5, () => `printf("%d\\n", ${this.variable()})`],
      [this.aim === 'safety' && 0.8, () => `assert(${this.comparison()} || ${this.comparison()})`],
      // pan cannot undo a `set_priority` of a process that does not exist.
      [
        has.priorities && !context.inside && 1,
        () => `set_priority(${dice.pick(['0', '_pid'])},  ${dice.between(1, 3)})`,
      ],
      [
        this.mayRun && !context.repeats && context.inside !== 'd_step' && 0.5,
        () => `run child(${this.small()}, ${dice.pick(this.channels)})`,
      ],
    );
  }

  private guard(context: Context): string {
    const { has } = this;
    return this.dice.oneOf(
      [4, () => this.condition()],
      [2, () => this.assignment(context)],
      [has.channels && context.inside !== 'd_step' && 6, () => this.communication()],
      [has.timeout && context.inside !== 'd_step' && 1, () => 'timeout'],
    );
  }

  private labelled(context: Context, statement = this.statement(context)): string {
    const kinds = this.aim === 'progress' || this.aim === 'accept' ? [this.aim] : ['end'];
    const mayLabel = context.inside !== 'd_step' && !/ unless |^byte/.test(statement);
    return mayLabel && this.dice.chance(0.25)
      ? `${this.dice.pick(kinds)}${this.count++}: ${statement}`
      : statement;
  }

  private sequence(context: Context, first = this.statement(context)): string {
    const { dice } = this;
    const rest = dice.several(0, 2, () => this.labelled(context));
    // A jump back from inside an atomic sequence leaves it, so it cannot make the sequence endless.
    if (context.inside !== 'd_step' && this.labels.length > 0 && dice.chance(0.15))
      rest.push(`goto ${dice.pick(this.labels)}`);
    else if (context.inLoop && dice.chance(0.3)) rest.push('break');
    return [first, ...rest].join('; ');
  }

  private options(context: Context): string {
    const { dice } = this;
    const isTotal = context.inside === 'd_step';
    const first = () =>
      !isTotal && dice.chance(0.25)
        ? this.compound(context, false)
        : dice.chance(0.3)
          ? this.labelled(context, this.guard(context))
          : this.guard(context);
    const options = dice.several(1, 3, () => this.sequence(context, first()));
    if (isTotal || (dice.chance(0.4) && !options.some((option) => option.includes('else'))))
      options.push(this.sequence(context, 'else'));
    return dice
      .shuffled(options)
      .map((option) => `:: ${option}`)
      .join(' ');
  }

  private compound(outer: Context, mayEscape = true): string {
    const { dice, has } = this;
    if (outer.depth >= 3) return this.simple(outer);
    const context = { ...outer, depth: outer.depth + 1 };
    const loop = { ...context, repeats: true, inLoop: true };
    const atomic = { ...context, inside: context.inside ?? 'atomic' } as const;
    const deterministic = { ...context, inside: 'd_step', inLoop: false } as const;
    const opening = () =>
      dice.oneOf(
        [3, () => this.condition()],
        [2, () => this.assignment(context)],
        [has.channels && !context.inside && 1, () => `c?${this.target()}, _`],
      );
    const counter = `n${this.count++}`;
    return dice.oneOf(
      [4, () => `if ${this.options(context)} fi`],
      [!context.inside && (this.aim === 'safety' ? 2 : 6), () => `do ${this.options(loop)} od`],
      [context.inside !== 'd_step' && 3, () => `atomic { ${this.sequence(atomic)} }`],
      [context.inside !== 'd_step' && 2, () => `d_step { ${this.sequence(deterministic, opening())} }`],
      [
        mayEscape && 0.7,
        () =>
          `{ byte ${counter}; for (${counter} : 1 .. 2) { ${this.sequence({ ...context, inLoop: true })} } }`,
      ],
      [mayEscape && 0.5, () => `select (${dice.pick(['x', 'u', 'i'])} : 0 .. ${dice.pick(['1', '(1)'])})`],
      [
        mayEscape && has.unless && context.inside !== 'd_step' && 3,
        () => `{ ${this.sequence(context)} } unless { ${this.sequence(context, this.guard(context))} }`,
      ],
    );
  }

  private statement(context: Context): string {
    return this.dice.oneOf(
      [4, () => this.simple(context)],
      [context.inside !== 'd_step' && 2, () => this.guard(context)],
      [[6, 2, 1, 0][context.depth], () => this.compound(context)],
    );
  }
}
