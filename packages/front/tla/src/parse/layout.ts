// Settles what the grammar cannot with one token of lookahead: where aligned lists begin and end, which `[]`
// separates the arms of a CASE, and which operator symbols stand for themselves.
import { Refusal, error, type Source } from '@viab/ir';
import { tokenSpan } from '@viab/syntax';
import type { Token } from 'antlr4ng';
import { canonical } from './operators.js';
import { CLOSERS, INFIXES, OPENERS, T, retype } from './tokens.js';

/** A construct that has begun. A `list` and a CASE's `arm` have no closing word: whatever ends their owner ends them. */
interface Open {
  readonly kind: 'list' | 'arm' | 'bracket' | 'if' | 'let' | 'binder' | 'guard';
  readonly token: Token;
  readonly column?: number;
}

const TAB_WIDTH = 8;

/** After `!` these name a subexpression. */
const SELECTORS: ReadonlySet<number> = new Set([T.COLON, T.OPEN_TUPLE, T.CLOSE_TUPLE]);

const OPERAND_ENDS: ReadonlySet<number> = new Set([
  T.NAME,
  T.NUMBER,
  T.STRING,
  T.AT,
  T.POSTFIX,
  T.CLOSE_PAREN,
  T.CLOSE_BRACKET,
  T.CLOSE_BRACE,
  T.CLOSE_TUPLE,
  T.END_LIST,
]);

const ENDS_FORMULA: ReadonlySet<number> = new Set([
  ...CLOSERS,
  ...[T.COMMA, T.COLON, T.ARROW, T.MAPS_TO, T.EXCEPT, T.THEN, T.ELSE, T.IN, T.DEFINE],
  ...[
    T.RULE,
    T.HEADER,
    T.FOOTER,
    T.ASSUME,
    T.THEOREM,
    T.CONSTANT,
    T.VARIABLE,
    T.LOCAL,
    T.INSTANCE,
    T.RECURSIVE,
  ],
]);

const OPENS: ReadonlyMap<number, Open['kind']> = new Map([
  ...[...OPENERS].map((type) => [type, 'bracket'] as const),
  [T.OPEN_ACTION, 'bracket'],
  [T.IF, 'if'],
  [T.LET, 'let'],
  [T.CASE, 'guard'],
  [T.NEXT_ARM, 'guard'],
  [T.QUANTIFIER, 'binder'],
  [T.CHOOSE, 'binder'],
  [T.LAMBDA, 'binder'],
]);

const CLOSES: ReadonlyMap<number, Open['kind']> = new Map([
  ...[...CLOSERS].map((type) => [type, 'bracket'] as const),
  [T.ELSE, 'if'],
  [T.IN, 'let'],
  [T.ARROW, 'guard'],
  [T.COLON, 'binder'],
]);

export function markLayout(source: Source, tokens: readonly Token[]): Token[] {
  const layout = new Layout(source);
  tokens.forEach((token, i) => layout.add(token, tokens[i + 1]));
  return layout.finish();
}

class Layout {
  private readonly out: Token[] = [];
  private readonly open: Open[] = [];
  private readonly hasTabs: boolean;

  constructor(private readonly source: Source) {
    this.hasTabs = source.text.includes('\t');
  }

  add(token: Token, next: Token | undefined): void {
    if (this.continuesList(token)) return;
    const previous = this.out.at(-1)?.type;
    if (previous === T.BANG && SELECTORS.has(token.type)) this.emit(retype(token, T.NAME));
    else if (token.type === T.NAME && previous !== T.DOT && /^[WS]F_/.test(token.text!)) {
      this.emit(retype(token, T.FAIR, 0, 3));
      if (token.text!.length > 3) this.emit(retype(token, T.NAME, 3));
    } else if (this.isOperatorName(token, next)) this.emit(retype(token, T.NAME));
    else if (token.type === T.JUNCTION && !this.afterOperand()) {
      this.open.push({ kind: 'list', token, column: this.columnOf(token) });
      this.emit(retype(token, T.LIST));
    } else if (token.type === T.BOX && this.afterOperand()) {
      while (this.top()?.kind === 'list') this.close();
      if (this.top()?.kind === 'arm') this.close();
      this.emit(retype(token, T.NEXT_ARM));
    } else if (token.type === T.OPEN_PAREN && this.afterOperand() && CLOSERS.has(this.out.at(-1)!.type)) {
      this.emit(retype(token, T.OPEN_ACTION));
    } else this.emit(token);
  }

  finish(): Token[] {
    this.endFormula();
    return this.out;
  }

  private top(): Open | undefined {
    return this.open.at(-1);
  }

  private afterOperand(): boolean {
    return OPERAND_ENDS.has(this.out.at(-1)?.type ?? 0);
  }

  private emit(token: Token): void {
    const startsDefinition = (token.type === T.NAME || token.text === '-.') && this.afterOperand();

    if (ENDS_FORMULA.has(token.type) || startsDefinition) this.endFormula();
    if (this.top() && CLOSES.get(token.type) === this.top()!.kind) {
      if (this.open.pop()!.kind === 'guard') this.open.push({ kind: 'arm', token });
    }
    const kind = OPENS.get(token.type);
    if (kind) this.open.push({ kind, token });
    this.out.push(token);
  }

  private endFormula(): void {
    while (this.top()?.kind === 'list' || this.top()?.kind === 'arm') this.close();
  }

  private close(): void {
    if (this.open.pop()!.kind === 'list') this.out.push(retype(this.out.at(-1)!, T.END_LIST));
  }

  /** Ends the lists that the token lies outside of, and takes it if it is the next bullet of one. */
  private continuesList(token: Token): boolean {
    for (;;) {
      const list = this.open.findLast(({ kind }) => kind === 'list');
      if (!list) return false;
      const column = this.columnOf(token);
      if (column > list.column!) return false;
      while (this.top()!.kind === 'arm') this.close();
      if (this.top() !== list) return CLOSERS.has(token.type) ? false : this.misaligned(token, list);
      if (!this.afterOperand()) this.misaligned(token, list);
      if (column === list.column && canonical(token.text!) === canonical(list.token.text!)) {
        this.out.push(retype(token, T.ITEM));
        return true;
      }
      this.close();
    }
  }

  private misaligned(token: Token, list: Open): never {
    const unfinished = this.top() === list ? this.out.at(-1)! : this.top()!.token;
    throw new Refusal([
      {
        ...error(
          'T003',
          `\`${token.text}\` ends an item of an aligned list while its \`${unfinished.text}\` is unfinished`,
          tokenSpan(this.source, token),
          'indent all of an item to the right of its bullet, and close what it opens',
        ),
        related: [{ message: 'the list starts here', span: tokenSpan(this.source, list.token) }],
      },
    ]);
  }

  private columnOf({ column, start }: Token): number {
    if (!this.hasTabs) return column;
    const { text } = this.source;
    let width = 0;
    for (const character of text.slice(text.lastIndexOf('\n', start) + 1, start)) {
      width += character === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : 1;
    }
    return width;
  }

  /** As in `Fold(+, 0)`, `WITH + <- Plus`, `I!+(a, b)` and `+(a, b)`. */
  private isOperatorName({ type }: Token, next: Token | undefined): boolean {
    const isInfix = INFIXES.has(type);
    if (!isInfix && ![T.PREFIX, T.POSTFIX, T.BOX].includes(type)) return false;
    const previous = this.out.at(-1)?.type;
    if (previous === T.HOLE || this.afterOperand()) return false;
    if (previous === T.BANG || next?.type === T.COMMA || next?.type === T.CLOSE_PAREN) return true;
    return (
      next?.type === T.GETS ||
      ((type === T.INFIX || type === T.POSTFIX) && (previous === T.GETS || next?.type === T.OPEN_PAREN))
    );
  }
}
