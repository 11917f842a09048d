import {
  align,
  applied,
  bracketed,
  fill,
  group,
  ifBroken,
  indent,
  join,
  line,
  newline,
  type Doc,
  type Namer,
} from '@viab/pretty';
import { isInfix, type Identifier, type Pattern, type Tla, type TlaOf } from './tree.js';

/** Each operator has a range of precedences; where two ranges overlap, parentheses are needed. */
type Range = readonly [low: number, high: number];

// prettier-ignore
const INFIX = new Map<string, Range>(Object.entries({
  '=>': [1, 1], '<=>': [2, 2],
  '=': [5, 5], '#': [5, 5], '<': [5, 5], '<=': [5, 5], '>': [5, 5], '>=': [5, 5],
  '\\in': [5, 5], '\\notin': [5, 5], '\\subseteq': [5, 5],
  '@@': [6, 6], ':>': [7, 7], '\\cup': [8, 8], '\\cap': [8, 8], '\\': [8, 8], '..': [9, 9],
  '+': [10, 10], '%': [10, 11], '-': [11, 11], '\\X': [10, 13],
  '*': [13, 13], '\\div': [13, 13], '\\o': [13, 13], '^': [14, 14],
} as const));
// prettier-ignore
const PREFIX = new Map<string, Range>(Object.entries({
  '~': [4, 15], '[]': [4, 15], '<>': [4, 15], ENABLED: [4, 15], UNCHANGED: [4, 15],
  SUBSET: [8, 13], UNION: [8, 13], DOMAIN: [9, 13], '-': [12, 15],
} as const));
const CHAINS = new Set(['@@', '\\cup', '\\cap', '+', '-', '*', '\\o']);
const JUNCTION = 3;
const RELATION = 5;
const POSTFIX = 15;
const CLOSED = 17;

interface Phrase {
  readonly doc: Doc;
  readonly precedence: number;
  /** It ends in a form such as IF or `\E`, which would take in whatever followed. */
  readonly open?: boolean;
}

const closed = (...doc: Doc[]): Phrase => ({ doc, precedence: CLOSED });
const openEnded = (...doc: Doc[]): Phrase => ({ doc: align(group(...doc)), precedence: CLOSED, open: true });
const parenthesised = ({ doc }: Phrase): Phrase => closed('(', align(doc), ')');
const above = (level: number, phrase: Phrase): Phrase =>
  phrase.precedence > level ? phrase : parenthesised(phrase);
/** For a phrase that more text follows. */
const ended = (phrase: Phrase): Doc => (phrase.open ? parenthesised(phrase) : phrase).doc;

/** Prints formulas. A bound name is changed only where it would hide another, which TLA+ forbids. */
export class Printer {
  constructor(
    private readonly globals: Namer<Identifier>,
    /** Names that the module declares only further down, and so are free here. */
    private readonly undeclared: ReadonlySet<string> = new Set(),
    private readonly locals: ReadonlyMap<Identifier, string> = new Map(),
  ) {}

  formula(node: Tla): Doc {
    return this.phrase(node).doc;
  }

  definition(identifier: Identifier, parameters: readonly Identifier[], body: Tla): Doc {
    const inner = this.within(parameters);
    const names = parameters.map((parameter) => inner.name(parameter));
    const head = [this.name(identifier), names.length > 0 ? bracketed('(', names, ')') : ''];
    return group(head, ' ==', indent(line, inner.formula(body)));
  }

  private name(identifier: Identifier): string {
    return this.locals.get(identifier) ?? this.globals.name(identifier, identifier.hint);
  }

  private within(bound: readonly Identifier[]): Printer {
    const locals = new Map(this.locals);
    const taken = new Set(locals.values());
    for (const identifier of bound) {
      const { hint } = identifier;
      const isFree = this.undeclared.has(hint) && !taken.has(hint);
      const name = isFree ? hint : this.globals.suggest(hint, (candidate) => taken.has(candidate));
      taken.add(name);
      locals.set(identifier, name);
    }
    return new Printer(this.globals, this.undeclared, locals);
  }

  private phrase(node: Tla): Phrase {
    const all = (): Doc[] => node.operands.map((operand) => this.formula(operand));
    const head = (): Doc => ended(above(POSTFIX - 1, this.phrase(node.operands[0])));
    switch (node.kind) {
      case 'text':
      case 'library':
      case 'name': {
        const name = node.kind === 'name' ? this.name(node.identifier) : node.text;
        return closed(node.operands.length === 0 ? name : applied(name, all()));
      }
      case 'infix':
        return this.infix(node);
      case 'prefix':
        return this.prefix(node);
      case 'junction':
        return this.junction(node, false);
      case 'binder':
        return this.binder(node);
      case 'set':
        // `{x \in S}` would begin like a filter.
        return closed(bracketed('{', this.values(node.operands), '}'));
      case 'tuple':
        return closed(bracketed('<<', this.values(node.operands), '>>'));
      case 'record':
      case 'records': {
        const separator = node.kind === 'record' ? ' |-> ' : ' : ';
        const fields = all().map((value, i) => [node.fields[i], separator, value]);
        return closed(bracketed('[', fields, ']'));
      }
      case 'field':
        return closed(head(), '.', node.fields[0]);
      case 'prime':
        return closed(head(), "'");
      case 'apply':
        return closed(head(), this.key(node.operands[1]));
      case 'except':
        return closed('[', align(group(this.except(node))), ']');
      case 'functions': {
        const [from, to] = node.operands.map((operand) => ended(this.phrase(operand)));
        return closed('[', align(group(from, ' ->', line, to)), ']');
      }
      case 'if':
        return openEnded(this.branches(node));
      case 'case':
        return openEnded(
          'CASE ',
          this.values([node.operands[0]], 0),
          ' ->',
          indent(line, this.formula(node.operands[1])),
        );
      case 'box':
      case 'angle':
      case 'WF':
      case 'SF': {
        const [action, subscript] = all();
        if (node.kind === 'box') return closed('[', align(action), ']_', subscript);
        if (node.kind === 'angle') return closed('<<', align(action), '>>_', subscript);
        return closed(node.kind, '_', subscript, '(', align(action), ')');
      }
    }
  }

  private values(nodes: readonly Tla[], level = RELATION): Doc[] {
    return nodes.map((node) => {
      const phrase = this.phrase(node);
      return node.kind === 'binder' || node.kind === 'case' ? ended(phrase) : above(level, phrase).doc;
    });
  }

  private key(node: Tla): Doc {
    return ['[', align(this.formula(node)), ']'];
  }

  private except({ operands: [fn, key, value] }: Tla): Doc {
    const change = group('!', this.key(key), ' =', indent(line, above(RELATION, this.phrase(value)).doc));
    if (fn.kind === 'except') return [this.except(fn), ',', indent(line, change)];
    return [ended(above(RELATION, this.phrase(fn))), ' EXCEPT', indent(line, change)];
  }

  private branches({ operands: [condition, then, otherwise] }: Tla): Doc {
    return [
      ['IF ', align(this.formula(condition)), line, 'THEN ', align(this.formula(then)), line, 'ELSE '],
      otherwise.kind === 'if' ? this.branches(otherwise) : align(this.formula(otherwise)),
    ];
  }

  private prefix({ operator, operands: [operand] }: Tla & { operator: string }): Phrase {
    const [low, high] = PREFIX.get(operator)!;
    const nests = operand.kind === 'prefix' && operator !== '-' && PREFIX.get(operand.operator)![0] === low;
    const phrase = nests ? this.phrase(operand) : above(high, this.phrase(operand));
    const temporal = operator === '[]' || operator === '<>';
    const inner = temporal ? { doc: ended(phrase) } : phrase;
    return { ...inner, doc: [operator, /\w/.test(operator) ? ' ' : '', inner.doc], precedence: low };
  }

  private infix(node: Tla & { operator: string }): Phrase {
    const { operator } = node;
    const [low, high] = INFIX.get(operator)!;
    const rest = [node.operands[1]];
    let first = node.operands[0];
    for (; CHAINS.has(operator) && isInfix(first, operator); first = first.operands[0]) {
      rest.unshift(first.operands[1]);
    }
    // `a + b - c` groups to the right, with the same value.
    const leftLevel = operator === '-' && isInfix(first, '+') ? 0 : high;
    const left =
      first.kind === 'junction' && high < JUNCTION
        ? this.junction(first, true)
        : above(leftLevel, this.phrase(first));
    const rights = rest.map((operand) => above(high, this.phrase(operand)));
    const last = rights.pop()!;
    const open = last.open || rest.at(-1)!.kind === 'junction';
    if (operator === '..') return { doc: [ended(left), operator, last.doc], precedence: low, open };
    const following = [...rights.map(ended), last.doc].map((doc) => [
      ` ${operator}`,
      group(indent(line, doc)),
    ]);
    return {
      doc: align(ended(left), following),
      precedence: low,
      open: open && (last.open || high < JUNCTION),
    };
  }

  /** On one line, or as a list with aligned bullets; a list that an operator follows needs parentheses. */
  private junction({ operator, operands, tall }: TlaOf<'junction'>, followed: boolean): Phrase {
    const phrases = operands.map((operand) => this.phrase(operand));
    const items = phrases.map((phrase, i) => {
      const inline = above(JUNCTION, phrase);
      const flat = i === phrases.length - 1 && !followed ? inline.doc : ended(inline);
      return ifBroken([`${operator} `, align(phrase.doc)], [i === 0 ? '' : `${operator} `, flat]);
    });
    const list = align(join(tall ? newline : line, items));
    const doc = followed ? group(ifBroken('('), list, ifBroken(')')) : group(list);
    return { doc, precedence: JUNCTION, open: !followed && phrases.at(-1)!.open };
  }

  private binder(node: TlaOf<'binder'>): Phrase {
    const { form, patterns, operands } = node;
    const inner = this.within(patterns.flat());
    const body = operands.at(-1)!;
    const pattern = (names: Pattern): Doc => {
      const docs = names.map((identifier) => inner.name(identifier));
      return docs.length === 1 ? docs : bracketed('<<', docs, '>>');
    };
    const bounds = (): Doc => {
      const outer = patterns.length > 1 ? inner : this;
      const bound = (names: Pattern, i: number): Doc =>
        group(
          pattern(names),
          ' \\in',
          indent(line, align(ended(above(RELATION, outer.phrase(operands[i]))))),
        );
      return align(fill(',', patterns.map(bound)));
    };
    const then = (): Doc => indent(line, inner.formula(body));
    switch (form) {
      case 'LAMBDA':
        return openEnded('LAMBDA ', fill(',', patterns.map(pattern)), ' :', then());
      case 'LET':
        return openEnded('LET ', this.definitions(node, []));
      case 'filter':
        return closed('{', align(group(bounds(), ' :', then())), '}');
      case 'function':
        return closed('[', align(group(bounds(), ' |->', then())), ']');
      case 'map':
        return closed('{', align(group(inner.values([body]), ' :', line, bounds())), '}');
      default:
        // A run of quantifiers stays in one column, so that a long sequence of steps does not drift right.
        return body.kind === 'binder' && body.form === form
          ? openEnded(`${form} `, bounds(), ' :', line, inner.formula(body))
          : openEnded(`${form} `, bounds(), ' :', then());
    }
  }

  /** Nested LETs as one. */
  private definitions(node: Tla, earlier: readonly Doc[]): Doc {
    if (node.kind !== 'binder' || node.form !== 'LET') {
      return [align(join(newline, earlier)), line, 'IN', ifBroken('  ', ' '), align(this.formula(node))];
    }
    const [[identifier]] = node.patterns;
    const inner = this.within([identifier]);
    const definition = group(inner.name(identifier), ' ==', indent(line, inner.formula(node.operands[0])));
    return inner.definitions(node.operands[1], [...earlier, definition]);
  }
}
