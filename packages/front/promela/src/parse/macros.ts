import { joinSpans, refuse } from '@viab/ir';
import { PromelaLexer } from '../generated/PromelaLexer.js';
import { ExpansionBudget, scanAt, spacedLike, spell, takeArguments, type Lexeme } from './lexemes.js';

interface Macro {
  /** Absent for a macro that is written without parentheses. */
  readonly parameters?: readonly string[];
  readonly variadic: boolean;
  readonly body: readonly Lexeme[];
}

/** The macros in force, and C's rules for expanding them. */
export class Macros {
  private readonly macros = new Map<string, Macro>();

  constructor(private readonly budget: ExpansionBudget) {}

  has(name: string): boolean {
    return this.macros.has(name);
  }

  remove(name: string): void {
    this.macros.delete(name);
  }

  /** `rest` is what follows the name in a `#define`. */
  define(name: Lexeme, rest: readonly Lexeme[]): void {
    if (rest[0]?.text !== '(' || rest[0].gap !== 'none') {
      this.macros.set(name.text, { variadic: false, body: rest });
      return;
    }
    const pending = rest.toReversed();
    const written = takeArguments(pending, name).args.map(spell);
    const variadic = written.at(-1) === '...';
    const parameters = variadic ? written.with(-1, '__VA_ARGS__') : written;
    if (!parameters.every((parameter) => /^[A-Za-z_]\w*$/.test(parameter)))
      refuse('P002', `the parameters of \`${name.text}\` must be names`, name.span);
    this.macros.set(name.text, { parameters, variadic, body: pending.reverse() });
  }

  expand(lexemes: readonly Lexeme[]): Lexeme[] {
    const done: Lexeme[] = [];
    const pending = lexemes.toReversed();
    for (let next; (next = pending.pop());) {
      const macro = next.type === PromelaLexer.NAME ? this.macros.get(next.text) : undefined;
      if (!macro || next.macros?.includes(next.text) || (macro.parameters && pending.at(-1)?.text !== '(')) {
        done.push(next);
        continue;
      }
      const replacement = spacedLike(next, this.replace(next, macro, pending));
      this.budget.spend(replacement.length, next.span);
      // A macro that gives nothing still leaves its line break behind.
      if (replacement.length === 0 && next.gap === 'newline' && pending.length > 0)
        pending.push({ ...pending.pop()!, gap: 'newline' });
      for (const lexeme of replacement.reverse()) pending.push(lexeme);
    }
    return done;
  }

  private replace(use: Lexeme, macro: Macro, pending: Lexeme[]): Lexeme[] {
    const { parameters = [], body } = macro;
    const call = macro.parameters ? takeArguments(pending, use) : { args: [], close: use };
    const args = matchArguments(use, macro, call.args);
    const span = joinSpans(use.span, call.close.span);
    const argumentFor = (lexeme?: Lexeme): Lexeme[] | undefined =>
      args[parameters.indexOf(lexeme?.text ?? '')];

    const result: Lexeme[] = [];
    let previous: Lexeme[] = [];
    for (let i = 0; i < body.length; i++) {
      const pasted = body[i].type === PromelaLexer.PASTE && i + 1 < body.length;
      const lexeme = body[pasted ? ++i : i];
      const argument = argumentFor(lexeme);
      let piece: Lexeme[];
      if (lexeme.type === PromelaLexer.HASH && argumentFor(body[i + 1]))
        piece = scanAt(JSON.stringify(spell(argumentFor(body[++i])!)), span);
      else if (!argument) piece = [{ ...lexeme, span }];
      else piece = pasted || body[i + 1]?.type === PromelaLexer.PASTE ? argument : this.expand(argument);

      if (pasted && previous.length > 0 && piece.length > 0) {
        const left = result.pop()!;
        piece = spacedLike(left, [...scanAt(left.text + piece[0].text, span), ...piece.slice(1)]);
      } else piece = spacedLike(lexeme, piece);
      for (const part of piece) result.push(part);
      if (!pasted || piece.length > 0) previous = piece;
    }
    const outer = use.macros ?? [];
    const kept =
      call.close.macros === use.macros ? outer : outer.filter((name) => call.close.macros?.includes(name));
    const active = [...kept, use.text];
    return result.map((lexeme) => ({
      ...lexeme,
      macros: lexeme.macros ? [...new Set([...lexeme.macros, ...active])] : active,
    }));
  }
}

function matchArguments(use: Lexeme, { parameters = [], variadic }: Macro, given: Lexeme[][]): Lexeme[][] {
  const count = parameters.length;
  if (variadic && given.length >= count - 1) {
    const comma = scanAt(',', use.span);
    const rest = given
      .slice(count - 1)
      .flatMap((argument, i) => (i > 0 ? [...comma, ...argument] : argument));
    return [...given.slice(0, count - 1), rest];
  }
  if (given.length === count) return given;
  if (given.length === 0 && count === 1) return [[]];
  return refuse('P004', `\`${use.text}\` takes ${count} arguments, but is given ${given.length}`, use.span);
}
