import { refuse } from '@viab/ir';
import { PromelaLexer } from '../generated/PromelaLexer.js';
import { spacedLike, spell, takeArguments, type ExpansionBudget, type Lexeme } from './lexemes.js';

interface Inline {
  readonly parameters: readonly string[];
  /** With its braces. */
  readonly body: readonly Lexeme[];
}

/** Removes the `inline` definitions and puts their bodies, as blocks, in place of the calls. */
export function expandInlines(lexemes: readonly Lexeme[], budget: ExpansionBudget): Lexeme[] {
  const inlines = new Map<string, Inline>();
  const done: Lexeme[] = [];

  function define(keyword: Lexeme, pending: Lexeme[]): void {
    const malformed = (): never =>
      refuse('P006', 'malformed inline', keyword.span, 'write `inline name(a, b) { … }`');
    const name = pending.pop();
    if (name?.type !== PromelaLexer.NAME || pending.at(-1)?.text !== '(') return malformed();
    if (inlines.has(name.text)) refuse('P011', `the inline \`${name.text}\` is declared twice`, name.span);
    const parameters = takeArguments(pending, name).args.map(spell);
    if (pending.at(-1)?.text !== '{' || parameters.some((parameter) => !/^\w+$/.test(parameter))) malformed();
    const body: Lexeme[] = [];
    for (let depth = 0; depth > 0 || body.length === 0;) {
      const next = pending.pop() ?? refuse('P006', `the body of \`${name.text}\` is never closed`, name.span);
      depth += Number(next.text === '{') - Number(next.text === '}');
      body.push({ ...next, fromInline: true });
    }
    inlines.set(name.text, { parameters, body });
  }

  function call(
    use: Lexeme,
    { parameters, body }: Inline,
    pending: Lexeme[],
    callers: readonly string[],
  ): void {
    if (callers.includes(use.text)) refuse('P006', `the inline \`${use.text}\` calls itself`, use.span);
    const { args } = takeArguments(pending, use);
    if (args.length !== parameters.length)
      refuse(
        'P004',
        `\`${use.text}\` takes ${parameters.length} arguments, but is given ${args.length}`,
        use.span,
      );
    const replacement = body.flatMap((lexeme, i) => {
      const argument = args[parameters.indexOf(lexeme.text)];
      if (!argument) return i === 0 ? spacedLike(use, [lexeme]) : [lexeme];
      return spacedLike(lexeme, argument).map((part) => ({ ...part, span: lexeme.span }));
    });
    budget.spend(replacement.length, use.span);
    expand(replacement, [...callers, use.text]);
  }

  function expand(text: readonly Lexeme[], callers: readonly string[]): void {
    const pending = text.toReversed();
    for (let next; (next = pending.pop());) {
      const inline = pending.at(-1)?.text === '(' ? inlines.get(next.text) : undefined;
      if (next.text === 'inline') define(next, pending);
      else if (inline) call(next, inline, pending, callers);
      else done.push(next);
    }
  }

  expand(lexemes, []);
  return done;
}
