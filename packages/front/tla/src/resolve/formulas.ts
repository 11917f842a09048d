import { Refusal, error, refuse, type Span } from '@viab/ir';
import type * as Ast from '../parse/ast.js';
import {
  applyEntry,
  freshParameters,
  passOn,
  signatureOf,
  type Entry,
  type Scope,
  type ValueEntry,
} from './scope.js';
import { subexpression } from './subexpressions.js';
import { primitive, type Bound, type Frame, type Local, type Operator, type Term } from './terms.js';

/** What resolving a formula needs from the module around it. */
interface Surroundings {
  /** Enters the definitions of a LET in the scope. */
  define(units: readonly Ast.Unit[], scope: Scope, frame: Frame): void;
  /** Refuses the name, or stands in for it. */
  unknown(name: Ast.Name): Term;
  noteString(value: string): void;
  readonly substitutes: readonly Operator[];
}

export const toLocal = ({ text, span, arity = 0 }: Ast.Name & { arity?: number }): Local => ({
  name: text,
  span,
  arity,
});

const count = (n: number): string => `${n === 0 ? 'no' : n} argument${n === 1 ? '' : 's'}`;

export function requireDistinct(names: readonly Ast.Name[], what: string): void {
  names.forEach((name, i) => {
    const first = names.findIndex(({ text }) => text === name.text);
    if (first < i) refuseTwice(`the ${what} \`${name.text}\` is given twice`, name.span, names[first].span);
  });
}

export function refuseTwice(message: string, span: Span, first: Span): never {
  throw new Refusal([{ ...error('T012', message, span), related: [{ message: 'the first', span: first }] }]);
}

export class FormulaResolver {
  constructor(private readonly around: Surroundings) {}

  term(e: Ast.Syntax, scope: Scope): Term {
    const { span } = e;
    switch (e.kind) {
      case 'literal':
        if (typeof e.value === 'string') this.around.noteString(e.value);
        return e;
      case 'unsupported':
        return e;
      case 'reference':
        return this.reference(e.parts, scope, span);
      case 'form': {
        const args = e.args.map((arg) => this.term(arg, scope));
        if (e.form !== 'weakFairness' && e.form !== 'strongFairness') return primitive(e.form, args, span);
        const action = primitive('changingStep', args, span);
        return primitive(e.form, [action, this.enabled(action, span)], span);
      }
      case 'record':
      case 'recordSet': {
        requireDistinct(
          e.fields.map(({ name }) => name),
          'field',
        );
        for (const { name } of e.fields) this.around.noteString(name.text);
        const args = e.fields.map(({ value }) => this.term(value, scope));
        return { kind: e.kind, fields: e.fields.map(({ name }) => name.text), args, span };
      }
      case 'binder': {
        requireDistinct(
          e.bounds.flatMap(({ names }) => names),
          'bound variable',
        );
        const bounds = e.bounds.map(({ names, isTuple, set }): Bound => ({
          locals: names.map(toLocal),
          isTuple,
          set: set && this.term(set, scope),
        }));
        return { ...e, bounds, body: this.term(e.body, scope.with(bounds.flatMap(({ locals }) => locals))) };
      }
      case 'except': {
        const base = this.term(e.base, scope);
        const updates = e.updates.map(({ path, value }) => {
          const old = { name: '@', span, arity: 0 };
          return {
            path: path.map((key) => this.term(key, scope)),
            old,
            value: this.term(value, scope.with([old])),
          };
        });
        return { kind: 'except', base, updates, span };
      }
      case 'let': {
        const inner = scope.with([]);
        const frame = Symbol();
        this.around.define(e.units, inner, frame);
        return { kind: 'let', frame, parameters: [], args: [], body: this.term(e.body, inner), span };
      }
      case 'lambda':
        return refuse(
          'T013',
          'a LAMBDA can only be the argument of an operator that takes an operator',
          span,
        );
    }
  }

  argument(e: Ast.Syntax, arity: number, scope: Scope): Term {
    if (arity === 0) return this.term(e, scope);
    const { span } = e;
    if (e.kind === 'lambda' && e.parameters.length === arity) {
      const parameters = e.parameters.map(toLocal);
      return { kind: 'lambda', parameters, body: this.term(e.body, scope.with(parameters)), span };
    }
    if (e.kind !== 'reference' || e.parts.at(-1)!.args.length > 0) {
      return refuse('T013', `expected an operator that takes ${count(arity)}`, span);
    }
    const parameters = freshParameters(new Array<number>(arity).fill(0), span);
    const args = passOn(parameters);
    const junction = { '/\\': 'and', '\\/': 'or', '\\X': 'product' } as const;
    const { text } = e.parts[0].name;
    const body = Object.hasOwn(junction, text)
      ? primitive(junction[text as keyof typeof junction], args, span)
      : this.reference(e.parts, scope, span, args);
    return { kind: 'lambda', parameters, body, span };
  }

  /** `passed` takes the place of the last part's arguments. */
  private reference(parts: readonly Ast.Part[], scope: Scope, span: Span, passed?: readonly Term[]): Term {
    const argumentsOf = (
      { name, args }: Ast.Part,
      signature: readonly number[],
      given?: readonly Term[],
    ): readonly Term[] => {
      const found = (given ?? args).length;
      if (found !== signature.length) {
        refuse('T013', `\`${name.text}\` takes ${count(signature.length)}, not ${found}`, span);
      }
      return given ?? args.map((arg, i) => this.argument(arg, signature[i], scope));
    };
    const follow = (index: number, entry: Entry | undefined): Term => {
      const part = parts[index];
      const next = parts.at(index + 1);
      if (!entry && index > 0)
        refuse('T011', `\`${parts[index - 1].name.text}\` has no \`${part.name.text}\``, part.name.span);
      if (!entry) return this.around.unknown(part.name);
      if (entry.kind !== 'instance') {
        const whole = this.apply(
          entry,
          argumentsOf(part, signatureOf(entry), next ? undefined : passed),
          span,
        );
        const resolveArguments = ({ args }: Ast.Part): Term[] => args.map((arg) => this.term(arg, scope));
        return next ? subexpression(whole, parts.slice(index + 1), resolveArguments, span) : whole;
      }
      if (!next)
        refuse(
          'T013',
          `\`${part.name.text}\` is an instance`,
          span,
          `name a part of it: \`${part.name.text}!…\``,
        );
      const args = argumentsOf(
        part,
        entry.parameters.map(({ arity }) => arity),
      );
      const body = follow(index + 1, entry.members.get(next.name.text));
      return entry.frame
        ? { kind: 'let', frame: entry.frame, parameters: entry.parameters, args, body, span }
        : body;
    };
    return follow(0, scope.find(parts[0].name.text));
  }

  private enabled(action: Term, span: Span): Term {
    return { kind: 'enabled', action, substitutes: this.around.substitutes, span };
  }

  private apply(entry: ValueEntry, args: readonly Term[], span: Span): Term {
    if (entry.kind !== 'primitive') return applyEntry(entry, args, span);
    if (entry.name === 'TRUE' || entry.name === 'FALSE')
      return { kind: 'literal', value: entry.name === 'TRUE', span };
    if (entry.name === 'ENABLED') return this.enabled(args[0], span);
    if (entry.name === '-.' && args[0].kind === 'literal' && typeof args[0].value === 'bigint') {
      return { kind: 'literal', value: -args[0].value, span };
    }
    return applyEntry(entry, args, span);
  }
}
