import type { Analysis } from '@viab/analysis';
import { build, type Declaration, type Operation, type Span, type Substitution } from '@viab/ir';
import type { Component } from '../resolve/declarations.js';
import type { Project } from '../resolve/scope.js';
import type { Clauses } from './components.js';
import { checkFlow, type FlowContext } from './flow.js';
import type { Frame } from './frame.js';
import { replacedAmong } from './gluing.js';
import { lowerOperation } from './operations.js';

/** Builds the initialisation and the operations of a project, and checks what they assign. */
export class Behaviour {
  private readonly flow: FlowContext;

  constructor(
    private readonly project: Project,
    private readonly analysis: Analysis,
    private readonly frame: Frame,
    toleratesParallelWrites: boolean,
  ) {
    const { report, taken } = project;
    this.flow = {
      report,
      toleratesParallelWrites,
      freeTypes: analysis.model.freeTypes,
      reads: (e) => analysis.reads(e),
      isGlobal: (name) => taken.has(name),
    };
  }

  /** Machines start in the order of their dependence; those that do not read each other start together. */
  initialisation(all: readonly Clauses[], variables: readonly Declaration[], span: Span): Substitution {
    const stages: Substitution[][] = [[]];
    for (const clauses of all.filter(({ component }) => component.instance.live)) {
      const part = this.initialisationOf(clauses, all);
      if (!part) continue;
      const { reads, writes } = this.analysis.effects(part);
      const stage = stages[stages.length - 1];
      const follows = stage.some((earlier) =>
        [...this.analysis.effects(earlier).writes].some((name) => reads.has(name) || writes.has(name)),
      );
      if (follows) stages.push([part]);
      else stage.push(part);
    }
    const whole = stages.map((stage) => build.parallel(stage, stage.at(-1)?.span ?? span));
    return checkFlow(build.sequential(whole, whole.at(-1)!.span), variables, 'the INITIALISATION', this.flow);
  }

  /** A refinement that states none keeps that of its abstraction, if it keeps the variables. */
  private initialisationOf(
    { initialisation, component }: Clauses,
    all: readonly Clauses[],
  ): Substitution | undefined {
    if (initialisation) return initialisation(this.frame);
    const above = all.find((clauses) => clauses.component.instance === component.instance.abstraction);
    const inherited = above && !above.component.instance.live && this.initialisationOf(above, all);
    if (!inherited || this.needsReplaced(inherited)) return undefined;
    const own = new Set([...component.namespace.writable].map(({ name }) => name));
    return [...this.analysis.effects(inherited).writes].every((name) => own.has(name))
      ? inherited
      : undefined;
  }

  /** Those of the main machine. The others are checked all the same. */
  operations(components: readonly Component[]): Operation[] {
    const { namespace, instance } = components[components.length - 1];
    const offered = new Set(namespace.offered.values());
    for (const operation of components.flatMap(({ operations }) => operations)) {
      if (!offered.has(operation))
        this.project.report.attempt(() =>
          this.checked(lowerOperation(operation.syntax.name.text, operation, this.frame)),
        );
    }
    return [...namespace.offered].flatMap(([name, entity]) => {
      const operation = this.project.report.attempt(() => lowerOperation(name, entity, this.frame));
      const replaced =
        operation &&
        !entity.instance.live &&
        this.needsReplaced(build.select(operation.guard, operation.body));
      if (!operation) return [];
      if (!replaced) return [this.checked(operation)];
      namespace.offered.delete(name);
      const message = `the operation \`${name}\` is left out: it is not refined, and it needs the abstract variable \`${replaced}\``;
      this.project.report.warn('B063', message, instance.machine.name.span);
      return [];
    });
  }

  private needsReplaced(s: Substitution): string | undefined {
    const { reads, writes } = this.analysis.effects(s);
    return replacedAmong([...reads, ...writes], this.project);
  }

  private checked(operation: Operation): Operation {
    const { name, results, guard, body } = operation;
    const read = results.find((result) => this.analysis.reads(guard).has(result.name));
    if (read)
      this.project.report.error(
        'B031',
        `the result \`${read.name}\` is read before it has a value`,
        guard.span,
      );
    return { ...operation, body: checkFlow(body, results, `the operation \`${name}\``, this.flow) };
  }
}
