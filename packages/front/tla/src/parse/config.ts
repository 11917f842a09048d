import { joinSpans, refuse, type Source, type Span } from '@viab/ir';
import { tokenSpan } from '@viab/syntax';
import type { Token } from 'antlr4ng';
import type { Name } from './ast.js';
import { canonical } from './operators.js';
import { INFIXES, T, integerValue, scan, stringValue } from './tokens.js';

export type ConfigValue = { readonly span: Span } & (
  | { readonly kind: 'literal'; readonly value: bigint | boolean | string }
  | { readonly kind: 'modelValue'; readonly name: string }
  | { readonly kind: 'set'; readonly items: readonly ConfigValue[] }
);

/** `name = value`, `name(at) = value` or `name <- replacement`; with `[module]`, for the name as that module knows it. */
export type Assignment = { readonly name: Name; readonly module?: Name } & (
  { readonly value: ConfigValue; readonly at?: readonly ConfigValue[] } | { readonly replacement: Name }
);

const SINGLE = ['SPECIFICATION', 'INIT', 'NEXT', 'SYMMETRY', 'VIEW', 'ALIAS'] as const;
const LISTS = [
  'INVARIANT',
  'PROPERTY',
  'CONSTRAINT',
  'ACTION_CONSTRAINT',
  'POSTCONDITION',
  '_POSSIBLE',
] as const;

export type Section = (typeof SINGLE)[number] | (typeof LISTS)[number];

export interface Config {
  readonly sections: Map<Section, Name[]>;
  readonly assignments: Assignment[];
  checkDeadlock: boolean;
}

const SECTIONS: ReadonlyMap<string, Section> = new Map([
  ...[...SINGLE, ...LISTS].flatMap((section) => [
    [section, section] as const,
    [`${section}S`, section] as const,
  ]),
  ['PROPERTIES', 'PROPERTY'],
]);

export const emptyConfig = (): Config => ({ sections: new Map(), assignments: [], checkDeadlock: true });

const EMBEDDED = /^-{4,} *CONFIG +\w+ *-{4,}([^]*?)^={4}/dm;

/** Whether a module's file holds a configuration too, between `---- CONFIG Name ----` and `====`. */
export const hasConfig = ({ text }: Source): boolean => EMBEDDED.test(text);

export function parseConfig(source: Source): Config {
  const [start, end] = EMBEDDED.exec(source.text)?.indices![1] ?? [0, source.text.length];
  const text = source.text.slice(0, start).replace(/[^\n]/g, ' ') + source.text.slice(start, end);
  return new ConfigReader(start === 0 ? source : { ...source, text }).config();
}

/** One `name = value`, as given on the command line. */
export const parseAssignment = (source: Source): Assignment => new ConfigReader(source).loneAssignment();

class ConfigReader {
  private readonly tokens: Token[];
  private position = 0;

  constructor(private readonly source: Source) {
    this.tokens = scan(source, 'formula');
  }

  config(): Config {
    const config = emptyConfig();
    while (this.peek()) {
      if (this.accept(T.CONSTANT)) while (this.inSection()) config.assignments.push(this.assignment());
      else if (this.peek()!.text === 'CHECK_DEADLOCK') {
        this.position++;
        if (!['TRUE', 'FALSE'].includes(this.peek()?.text ?? '')) this.fail('TRUE or FALSE');
        config.checkDeadlock = this.name().text === 'TRUE';
      } else this.section(config);
    }
    return config;
  }

  loneAssignment(): Assignment {
    const assignment = this.assignment();
    return this.peek() ? this.fail('the end of the value') : assignment;
  }

  private section({ sections }: Config): void {
    const section =
      SECTIONS.get(this.peek()!.text!) ?? this.fail('a keyword such as SPECIFICATION or INVARIANT');
    this.position++;
    const names = sections.get(section) ?? sections.set(section, []).get(section)!;
    const isSingle = (SINGLE as readonly string[]).includes(section);
    if (isSingle && !this.inSection()) this.fail(`a name after ${section}`);
    while (this.inSection()) {
      names.push(this.name());
      if (isSingle && names.length > 1) refuse('T020', `there can be only one ${section}`, names[1].span);
    }
  }

  private peek(): Token | undefined {
    return this.tokens.at(this.position);
  }

  private accept(type: number): boolean {
    return this.peek()?.type === type && ++this.position > 0;
  }

  private fail(expected: string): never {
    const token = this.peek() ?? this.tokens.at(-1);
    const found = this.peek() ? `\`${token!.text}\`` : 'the end of the text';
    const span = token ? tokenSpan(this.source, token) : { source: this.source, start: 0, end: 0 };
    return refuse('T020', `expected ${expected}, found ${found}`, span);
  }

  private inSection(): boolean {
    const token = this.peek();
    return (
      !!token && token.type !== T.CONSTANT && token.text !== 'CHECK_DEADLOCK' && !SECTIONS.has(token.text!)
    );
  }

  private name(): Name {
    const token = this.peek();
    if (!token || !([T.NAME, T.PREFIX, T.POSTFIX].includes(token.type) || INFIXES.has(token.type)))
      this.fail('a name');
    this.position++;
    const name = { text: canonical(token.text!), span: tokenSpan(this.source, token) };
    if (!this.accept(T.BANG)) return name;
    const rest = this.name();
    return { text: `${name.text}!${rest.text}`, span: joinSpans(name.span, rest.span) };
  }

  private assignment(): Assignment {
    const name = this.name();
    const at = this.accept(T.OPEN_PAREN) ? this.values(T.CLOSE_PAREN, ')') : undefined;
    const replaces = !at && this.accept(T.GETS);
    if (!replaces && !this.accept(T.EQUAL)) this.fail('`=` or `<-`');
    const module = this.accept(T.OPEN_BRACKET) ? this.name() : undefined;
    if (module && !this.accept(T.CLOSE_BRACKET)) this.fail('`]`');
    return replaces ? { name, module, replacement: this.name() } : { name, module, at, value: this.value() };
  }

  private values(closer: number, closerText: string): ConfigValue[] {
    const items: ConfigValue[] = [];
    while (!this.accept(closer)) {
      if (items.length > 0 && !this.accept(T.COMMA)) this.fail(`\`,\` or \`${closerText}\``);
      items.push(this.value());
    }
    return items;
  }

  private value(): ConfigValue {
    const first = this.peek() ?? this.fail('a value');
    const span = (): Span => tokenSpan(this.source, first, this.tokens[this.position - 1]);
    if (this.accept(T.OPEN_BRACE)) {
      const items = this.values(T.CLOSE_BRACE, '}');
      return { kind: 'set', items, span: span() };
    }
    if (this.accept(T.STRING))
      return { kind: 'literal', value: stringValue(this.source, first), span: span() };
    if (this.inSection() && this.accept(T.NAME)) {
      const name = first.text!;
      if (name === 'TRUE' || name === 'FALSE')
        return { kind: 'literal', value: name === 'TRUE', span: span() };
      return { kind: 'modelValue', name, span: span() };
    }
    const sign = this.accept(T.MINUS) ? -1n : 1n;
    const value = this.peek()?.type === T.NUMBER ? integerValue(this.peek()!.text!) : undefined;
    if (value === undefined) this.fail('an integer, a string, a model value or a set of values');
    this.position++;
    return { kind: 'literal', value: sign * value, span: span() };
  }
}
