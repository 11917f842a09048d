import { Refusal, build, type Declaration, type Diagnostic, type Expr, type Span } from '@viab/ir';
import type { Operator, Variable } from '../resolve/terms.js';
import { Converter } from '../types/convert.js';
import type { Typed } from '../types/encoding.js';
import { Output } from '../types/output.js';
import { Growing, NEVER, isWithin, type Sort } from '../types/sorts.js';
import { Instances } from './instances.js';

/** A state variable or, under ENABLED, what stands for one in an instance. */
export type Assignable = Variable | Operator;

/** Which value of the variables is meant. Higher numbers are the states between composed actions. */
export type Stage = number;
export const NOW: Stage = 0;
export const NEXT: Stage = 1;

/** What stays from one round to the next. */
export interface Knowledge {
  readonly variables: readonly Variable[];
  /** In TLC's order; a CHOOSE of something new adds one. */
  readonly modelValues: string[];
  /** TLC's order of strings and field names. */
  readonly wordOrder: ReadonlyMap<string, number>;
  readonly strings: ReadonlySet<string>;
  readonly sorts: Map<Assignable, Growing>;
  /** Where each variable first gets a value. */
  readonly origins: Map<Assignable, Span>;
  readonly checksAssertions: boolean;
  readonly checksDeadlock: boolean;
}

/**
 * One attempt at the translation, with the sorts that the variables are known to have so far. If an assignment
 * needs a larger sort, the round is stale: its output is dropped and another one starts.
 */
export class Round {
  readonly output: Output;
  readonly converter: Converter;
  readonly instances: Instances;
  /** The recursive actions being translated, with the values that they settle; none while that is being found out. */
  readonly recursiveActions = new Map<Operator, Declaration[]>();
  isStale = false;
  /** The variable behind TLCGet("level"), once that is needed. */
  level?: Declaration;
  private readonly sorts: ReadonlyMap<Assignable, Sort>;
  private readonly stages = new Map<Assignable, Declaration[]>();
  private readonly staged = new Map<
    string,
    { variable: Assignable; stage: Stage; declaration: Declaration }
  >();
  private readonly elementNames = new Map<string, string>();
  private readonly reported = new Map<string, Diagnostic>();

  constructor(readonly known: Knowledge) {
    this.output = new Output(known.variables.map(({ name }) => name));
    this.converter = new Converter(this.output);
    this.instances = new Instances(this.output);
    this.sorts = new Map([...known.sorts].map(([variable, { sort }]) => [variable, sort]));
    for (const name of known.modelValues) this.elementName(name);
  }

  elementName(modelValue: string): string {
    if (!this.elementNames.has(modelValue))
      this.elementNames.set(modelValue, this.output.globalName(modelValue));
    return this.elementNames.get(modelValue)!;
  }

  sortOf(variable: Assignable): Sort {
    return this.sorts.get(variable) ?? NEVER;
  }

  /** Any stage but NOW is a local with one name throughout; a definition that reads it gets it as a parameter. */
  declarationOf(variable: Assignable, stage: Stage): Declaration {
    const declarations = this.stages.get(variable) ?? this.stages.set(variable, []).get(variable)!;
    if (!declarations[stage]) {
      const base = `${variable.name.replaceAll('!', '_')}_${stage === NEXT ? 'next' : 'between'}`;
      const name = stage === NOW ? variable.name : this.output.globalName(base);
      const declaration = build.declare(
        name,
        this.output.encoding.typeOf(this.sortOf(variable)),
        variable.span,
      );
      declarations[stage] = declaration;
      if (stage !== NOW) this.staged.set(name, { variable, stage, declaration });
    }
    return declarations[stage];
  }

  stagedAs(name: string): { variable: Assignable; stage: Stage; declaration: Declaration } | undefined {
    return this.staged.get(name);
  }

  /** The value in the variable's encoding. */
  assigned(variable: Assignable, value: Typed): Expr {
    const { sorts, origins } = this.known;
    if (!isWithin(value.sort, this.sortOf(variable))) {
      if (!sorts.has(variable)) sorts.set(variable, new Growing());
      if (!origins.has(variable)) origins.set(variable, value.expr.span);
      sorts.get(variable)!.add(value.sort);
      this.isStale = true;
    }
    return this.converter.convert(value, this.sortOf(variable));
  }

  report(diagnostic: Diagnostic): void {
    const { code, span, severity } = diagnostic;
    this.reported.set(`${severity} ${code} ${span?.source.path} ${span?.start}`, diagnostic);
  }

  rewriteReports(change: (diagnostic: Diagnostic) => Diagnostic): void {
    const all = [...this.reported.values()];
    this.reported.clear();
    for (const diagnostic of all) this.report(change(diagnostic));
  }

  /** The warnings; errors are thrown. */
  conclude(): Diagnostic[] {
    const all = [...this.reported.values()];
    const errors = all.filter(({ severity }) => severity === 'error');
    if (errors.length > 0) throw new Refusal(errors);
    return all;
  }
}
