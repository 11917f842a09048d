// No text from a model is ever put into generated code: names become numbered locals, and values become words.

/** A JavaScript expression. */
export type Code = string;

/** What a name stands for: code for its word that is cheap to repeat, or for the parts of a pair that has no node. */
export type Binding = Code | { readonly left: Code; readonly right: Code };

export const wordOf = (binding: Binding): Code =>
  typeof binding === 'string' ? binding : `heap.pair(${binding.left}, ${binding.right})`;

export const literal = (word: number): Code => (word < 0 ? `(${word})` : String(word));

export const isRepeatable = (code: Code): boolean => /^(\w+|\(-\d+\)|\w+\[\d+\])$/.test(code);

/**
 * The body of a function being written. It reads as a straight path through one outcome: `guard` abandons the
 * outcome, and `loop` repeats all that follows, up to the end of the enclosing `block`.
 */
export class Frame {
  private readonly lines: string[] = [];
  private readonly temporaries: Code[] = [];
  private readonly closers: string[] = [];
  private label = '';
  private count = 0;

  name(prefix: string): Code {
    return `${prefix}${this.count++}`;
  }

  /** A local for use within one expression. */
  temporary(): Code {
    this.temporaries.push(this.name('t'));
    return this.temporaries.at(-1)!;
  }

  line(text: string): void {
    this.lines.push(text);
  }

  /** Evaluates the code here, once. */
  constant(code: Code): Code {
    if (/^(\d+|\(-\d+\)|[av]\d+|state\[\d+\])$/.test(code)) return code;
    const name = this.name('v');
    this.line(`const ${name} = ${code};`);
    return name;
  }

  mutable(code: Code = '0'): Code {
    const name = this.name('m');
    this.line(`let ${name} = ${code};`);
    return name;
  }

  guard(condition: Code): void {
    this.line(`if (!(${condition})) break ${this.label};`);
  }

  loop(header: string): void {
    this.label = this.name('L');
    this.line(`${header} ${this.label}: {`);
    this.closers.push('}');
  }

  /** Closes the loops that `write` opens. A guard inside it abandons the block only. */
  block(write: () => void, header = ''): void {
    const { label } = this;
    const depth = this.closers.length;
    this.loop(header);
    write();
    this.lines.push(...this.closers.splice(depth));
    this.label = label;
  }

  /** Braces around code that opens no loop. A guard inside it abandons the enclosing outcome. */
  braces(header: string, write: () => void): void {
    this.line(`${header} {`);
    write();
    this.line('}');
  }

  text(): string {
    const declaration = this.temporaries.length > 0 ? [`let ${this.temporaries.join(', ')};`] : [];
    return [...declaration, ...this.lines].join('\n');
  }
}

/** The names in sight at one place in a function. */
export class Scope {
  constructor(
    readonly frame: Frame,
    private readonly bindings: ReadonlyMap<string, Binding>,
    private readonly outer?: Scope,
  ) {}

  get(name: string): Binding {
    const binding = this.bindings.get(name);
    if (binding !== undefined) return binding;
    for (let scope = this.outer; scope; scope = scope.outer)
      if (scope.bindings.has(name)) return scope.bindings.get(name)!;
    throw new Error(`${name} is not bound in compiled code`);
  }

  word(name: string): Code {
    return wordOf(this.get(name));
  }

  with(name: string, binding: Binding): Scope {
    return new Scope(this.frame, new Map([[name, binding]]), this);
  }

  withAll(names: readonly string[], bindingOf: (name: string, index: number) => Binding): Scope {
    return names.length === 0
      ? this
      : new Scope(this.frame, new Map(names.map((name, i) => [name, bindingOf(name, i)])), this);
  }
}
