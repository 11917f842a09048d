import {
  freeNames,
  isOperator,
  isTrue,
  type Expr,
  type Operation,
  type Substitution,
  type SubstitutionOf,
} from '@viab/ir';
import { align, group, indent, join, line, newline, type Doc } from '@viab/pretty';
import { labelled } from './definitions.js';
import type { FormulaPrinter } from './formulas.js';
import { untypedBy, untypedIn } from './typing.js';

const isName = (e: Expr, name: string): boolean => e.kind === 'name' && e.name === name;

const block = (body: Doc): Doc => [indent(newline, body), newline];
/** `KEYWORD predicate NEXT` on one line, or the predicate on lines of its own. */
const heading = (keyword: Doc, predicate: Doc, next: string): Doc =>
  group(keyword, indent(line, predicate), line, next);

export class SubstitutionPrinter {
  constructor(private readonly formulas: FormulaPrinter) {}

  operation({ name, parameters, results, guard, body }: Operation): Doc {
    const { formulas } = this;
    const head = [
      results.length > 0 ? [formulas.declarations(results, untypedIn(results, body)), ' <-- '] : '',
      formulas.names.operation(name),
      parameters.length > 0
        ? ['(', formulas.declarations(parameters, untypedBy(parameters, [guard])), ')']
        : '',
    ];
    // An outermost PRE is read as the guard, so a precondition that is checked must stand inside one.
    const guarded = !isTrue(guard) || (body.kind === 'assert' && body.role === 'precondition');
    const text = guarded
      ? this.guarded(parameters.length > 0 ? 'PRE' : 'SELECT', guard, body)
      : this.enclosed(body);
    return group(head, ' =', indent(line, text));
  }

  substitution(s: Substitution): Doc {
    const { formulas } = this;
    switch (s.kind) {
      case 'skip':
        return 'skip';
      case 'assign':
        return this.assignment(s);
      case 'parallel':
      case 'sequential': {
        const parts = s.parts.map((part) => this.enclosed(part));
        return parts.length === 0 ? 'skip' : join([s.kind === 'parallel' ? ' ||' : ';', newline], parts);
      }
      case 'choice':
        if (s.parts.length === 0) return 'SELECT bfalse THEN skip END';
        return [s.parts.map((part, i) => [i === 0 ? 'CHOICE' : 'OR', this.block(part)]), 'END'];
      case 'if':
        return [this.branches('IF', s), 'END'];
      case 'select':
        return this.guarded('SELECT', s.guard, s.body);
      case 'assert': {
        const text = this.guarded(s.role === 'assertion' ? 'ASSERT' : 'PRE', s.condition, s.body);
        return s.message === undefined ? text : labelled(s.message, text);
      }
      case 'any':
        return this.any(s);
      case 'var': {
        const declared = formulas.declarations(s.variables, untypedIn(s.variables, s.body));
        return ['VAR ', declared, ' IN', this.block(s.body), 'END'];
      }
      case 'while':
        return [
          [heading('WHILE', formulas.predicate(s.condition), 'DO'), this.block(s.body)],
          [group('INVARIANT', indent(line, formulas.predicate(s.invariant))), newline],
          s.variant ? [group('VARIANT', indent(line, formulas.expression(s.variant))), newline] : '',
          'END',
        ];
    }
  }

  private block(s: Substitution): Doc {
    return block(this.substitution(s));
  }

  private enclosed(s: Substitution): Doc {
    return s.kind === 'parallel' || s.kind === 'sequential'
      ? ['BEGIN', this.block(s), 'END']
      : this.substitution(s);
  }

  private guarded(keyword: Doc, guard: Expr, body: Substitution): Doc {
    return [heading(keyword, this.formulas.predicate(guard), 'THEN'), this.block(body), 'END'];
  }

  private branches(keyword: string, s: SubstitutionOf<'if'>): Doc {
    const first = [heading(keyword, this.formulas.predicate(s.condition), 'THEN'), this.block(s.then)];
    if (s.else.kind === 'skip') return first;
    return [first, s.else.kind === 'if' ? this.branches('ELSIF', s.else) : ['ELSE', this.block(s.else)]];
  }

  private assignment({ target, value }: SubstitutionOf<'assign'>): Doc {
    const { formulas } = this;
    const becomes = (place: Doc, e: Expr): Doc =>
      group(formulas.names.value(target.name), place, ' :=', indent(line, formulas.expression(e)));
    if (isOperator(value, 'override') && isName(value.args[0], target.name)) {
      const [, change] = value.args;
      const maplet = change.kind === 'set' && change.args.length === 1 ? change.args[0] : change;
      if (isOperator(maplet, 'pair')) return becomes(formulas.argument(maplet.args[0]), maplet.args[1]);
    }
    return becomes('', value);
  }

  private any({ variables, where, body }: SubstitutionOf<'any'>): Doc {
    const { formulas } = this;
    const [{ name }] = variables;
    if (variables.length === 1 && isOperator(where, 'member', 'equal')) {
      const [left, right] = where.args;
      const direct = isName(left, name) && !freeNames(right).has(name);
      if (direct && where.operator === 'equal') {
        return ['LET ', align(formulas.binding(variables[0], right)), ' IN', this.block(body), 'END'];
      }
      if (direct && body.kind === 'assign' && isName(body.value, name)) {
        return group(formulas.names.value(body.target.name), ' ::', indent(line, formulas.expression(right)));
      }
    }
    const declared = formulas.declarations(variables, untypedBy(variables, [where]));
    return this.guarded(['ANY ', declared, ' WHERE'], where, body);
  }
}
