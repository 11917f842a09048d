// ProB's notation for LTL and CTL, and the additions to it that docs/b.md describes.
import type { Action, Automaton, Fairness, Formula, Quantification } from '@viab/ir';
import { Namer, fill, group, indent, join, line, newline, type Doc } from '@viab/pretty';
import type { FormulaPrinter } from './formulas.js';
import { B_SPELLING } from './names.js';
import { untypedBy } from './typing.js';

// prettier-ignore
const SYMBOLS = {
  not: 'not', next: 'X', always: 'G', eventually: 'F', yesterday: 'Y', historically: 'H', once: 'O',
  and: '&', or: 'or', implies: '=>', equivalent: '<=>',
  until: 'U', weakUntil: 'W', release: 'R', since: 'S', trigger: 'T',
};

export class TemporalPrinter {
  constructor(private readonly formulas: FormulaPrinter) {}

  formula(f: Formula): Doc {
    switch (f.kind) {
      case 'state':
        return ['{', this.formulas.predicate(f.predicate), '}'];
      case 'step':
        return f.action.relation && !f.action.operations
          ? ['BA({', this.formulas.stepPredicate(f.action.relation), '})']
          : ['[', this.action(f.action), ']'];
      case 'enabled':
        return ['e(', this.action(f.action), ')'];
      case 'sink':
        return 'sink';
      case 'deterministic':
      case 'controller': {
        const actions = f.actions.map((action) => this.action(action));
        return [f.kind, '(', actions.length > 0 ? fill(',', actions) : 'none', ')'];
      }
      case 'fair':
        return this.fairness(f.fairness);
      case 'and':
      case 'or':
        return f.operands.length === 0 ? String(f.kind === 'and') : this.infix(SYMBOLS[f.kind], f.operands);
      case 'forall':
      case 'exists':
        return this.quantified(f.kind, f.over, this.operand(f.operand));
      case 'allPaths':
      case 'somePath':
        return [f.kind === 'allPaths' ? 'A' : 'E', this.path(f.operand)];
      default:
        return 'operand' in f
          ? [SYMBOLS[f.kind], ' ', this.operand(f.operand)]
          : this.infix(SYMBOLS[f.kind], [f.left, f.right]);
    }
  }

  fairness({ strength, action, enabled, each }: Fairness): Doc {
    const where = enabled ? [', {', this.formulas.predicate(enabled), '}'] : '';
    const condition = [strength === 'weak' ? 'WF(' : 'SF(', this.action(action), where, ')'];
    return each ? this.quantified('forall', each, condition) : condition;
  }

  automaton({ states }: Automaton): Doc {
    const namer = new Namer<number>({ ...B_SPELLING, isReserved: () => false });
    const label = (index: number): string => `\`${namer.name(index, states[index].name)}\``;
    const rows = states.map(({ role, edges }, index) => {
      const arrows = edges.map(({ guard, target }) => [
        '{',
        this.formulas.predicate(guard),
        '} -> ',
        label(target),
      ]);
      const head = [role === 'plain' ? '' : `${role} `, label(index), ':'];
      return arrows.length === 0 ? head : group(head, indent(line, join([',', line], arrows)));
    });
    return join([';', newline], rows);
  }

  private operand(f: Formula): Doc {
    return 'left' in f || 'operands' in f ? ['(', indent(this.formula(f)), ')'] : this.formula(f);
  }

  private infix(symbol: string, operands: readonly Formula[]): Doc {
    const docs = operands.map((operand) => this.operand(operand));
    return group(join([` ${symbol}`, line], docs));
  }

  private quantified(kind: 'forall' | 'exists', { variables, where }: Quantification, body: Doc): Doc {
    const declared = this.formulas.declarations(variables, untypedBy(variables, [where]));
    const range = ['{', this.formulas.predicate(where), kind === 'forall' ? '} =>' : '} &'];
    return group(kind === 'forall' ? '!(' : '#(', declared, ').(', range, indent(line, body), ')');
  }

  /** What follows a path quantifier: `X[op] f` stands for a step of `op` and `X f`. */
  private path(f: Formula): Doc {
    const [step, then] = f.kind === 'and' ? f.operands : f.kind === 'implies' ? [f.left, f.right] : [];
    return step?.kind === 'step' && then?.kind === 'next'
      ? ['X[', this.action(step.action), '] ', this.operand(then.operand)]
      : this.operand(f);
  }

  private action({ operations, args = [], relation }: Action): Doc {
    const { formulas } = this;
    const patterns = args.map((arg) => (arg ? formulas.expression(arg) : '_'));
    const calls = operations?.map((operation) => {
      const name = formulas.names.operation(operation);
      return [name === 'none' ? '`none`' : name, patterns.length > 0 ? ['(', join(', ', patterns), ')'] : ''];
    });
    const steps = !calls ? '*' : calls.length === 0 ? 'none' : fill(' or', calls);
    return relation ? group(steps, indent(line, 'BA({', formulas.stepPredicate(relation), '})')) : steps;
  }
}
