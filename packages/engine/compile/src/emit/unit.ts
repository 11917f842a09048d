import type { Analysis } from '@viab/analysis';
import { AssertionFailed, IllDefined, Undecided, excerpt, type Expr, type Span } from '@viab/ir';
import { NONE, type Word } from '../runtime/heap.js';
import type { Runtime } from '../runtime/runtime.js';
import { Frame, Scope, literal, type Code } from './code.js';

const NARROW_KEYS = 3;
export const WIDE_KEYS = 7;

/** Functions that are compiled together. */
export class Unit {
  /** The function for each formula or definition that has one of its own. */
  readonly outlined = new Map<Expr | string, Code>();
  readonly folded = new Map<Expr, Word | undefined>();
  readonly heavy = new Map<Expr, boolean>();
  private readonly declarations: string[] = [];
  private readonly byText = new Map<string, Code>();
  private readonly sites = new Map<Span, Map<string, number>>();
  private readonly objects: unknown[] = [];
  private count = 0;

  /** `fixed` has the constants whose value is the same in all states. */
  constructor(
    readonly analysis: Analysis,
    readonly runtime: Runtime,
    readonly fixed: ReadonlyMap<string, Word>,
  ) {}

  name(prefix: string): Code {
    return `${prefix}${this.count++}`;
  }

  /** The names on which a formula's value depends at run time. */
  inputsOf(e: Expr): string[] {
    return [...this.analysis.reads(e)].filter((name) => !this.fixed.has(name));
  }

  isClosed(e: Expr): boolean {
    for (const name of this.analysis.reads(e)) if (!this.fixed.has(name)) return false;
    return true;
  }

  /** The text of a function's body, where the inputs are its parameters `a0`, `a1` and so on. */
  body(inputs: readonly string[], write: (scope: Scope) => void): string {
    const frame = new Frame();
    write(new Scope(frame, new Map(inputs.map((name, i) => [name, `a${i}`]))));
    return frame.text();
  }

  /** Declares a function, or finds one with the same text. A remembered one gives a word and has no effects. */
  declare(arity: number, body: string, remembered: boolean, name?: Code): Code {
    const key = `${arity} ${remembered} ${body}`;
    if (!name && this.byText.has(key)) return this.byText.get(key)!;
    name ??= this.name('f');
    this.byText.set(key, name);
    const parameters = Array.from({ length: arity }, (_, i) => `a${i}`);
    const define = (called: Code, text: string): unknown =>
      this.declarations.push(`function ${called}(${parameters}) {\n${text}\n}`);
    if (!remembered || arity > WIDE_KEYS) {
      define(name, body);
      return name;
    }
    define(`${name}_`, body);
    if (arity === 0) {
      this.declarations.push(`var ${name}v;`);
      define(name, `return ${name}v ??= ${name}_();`);
    } else {
      const { memo, keys } = this.memo(parameters);
      define(
        name,
        `const known = ${memo}.get(${keys});\nreturn known !== ${literal(NONE)} ? known : ${memo}.put(${keys}, ${name}_(${parameters}));`,
      );
    }
    return name;
  }

  /** A new table, and the keys padded to its width. */
  memo(inputs: readonly Code[]): { memo: Code; keys: Code } {
    const narrow = inputs.length <= NARROW_KEYS;
    const memo = this.name('memo');
    this.declarations.push(`const ${memo} = new ${narrow ? 'NarrowMemo' : 'WideMemo'}();`);
    return {
      memo,
      keys: Array.from({ length: narrow ? NARROW_KEYS : WIDE_KEYS }, (_, i) => inputs[i] ?? '0').join(', '),
    };
  }

  /** Code for a constant JavaScript value. */
  object(value: unknown): Code {
    if (!this.objects.includes(value)) this.objects.push(value);
    return `objects[${this.objects.indexOf(value)}]`;
  }

  /** The number of a place where evaluation can fail. */
  private site(span: Span, reason: string, make: () => Error): number {
    const known = this.sites.get(span) ?? new Map<string, number>();
    this.sites.set(span, known);
    if (!known.has(reason)) known.set(reason, this.runtime.faults.register(make));
    return known.get(reason)!;
  }

  illDefined(span: Span, reason: string): number {
    return this.site(
      span,
      reason,
      () => new IllDefined(`${quote(span)} is not well-defined: ${reason}`, span),
    );
  }

  failed(span: Span, message: string): number {
    return this.site(span, message, () => new AssertionFailed(message, span));
  }

  undecided(span: Span, message: string, help?: string): number {
    return this.site(span, message, () => new Undecided(message, span, help));
  }

  /** Compiles the unit, and gives the value of `result` in it; `outside` is in scope beside the runtime. */
  link<T>(result: Code, outside: Readonly<Record<string, unknown>>): T {
    const environment = { ...this.runtime, objects: this.objects, ...outside };
    const text = [
      "'use strict';",
      `const { ${Object.keys(environment)} } = environment;`,
      ...this.declarations,
      `return ${result};`,
    ];
    return new Function('environment', text.join('\n'))(environment);
  }
}

export function quote(span: Span): string {
  const text = excerpt(span, 60);
  return text ? `\`${text}\`` : 'a formula';
}
