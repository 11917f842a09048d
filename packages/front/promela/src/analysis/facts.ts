import { refuse, type Span } from '@viab/ir';
import { actionsOf, transitionsOf, type Automaton, type Flow } from '../flow/automaton.js';
import {
  allTerms,
  operandsOf,
  placeOf,
  targetsOf,
  type Action,
  type Program,
  type Term,
  type TermOf,
  type Variable,
} from '../program.js';

const statementsOf = (automaton: Automaton): { action: Action; span: Span }[] =>
  [...new Map(transitionsOf(automaton).map((transition) => [transition.id, transition])).values()].flatMap(
    actionsOf,
  );

/** What can be told about a program by looking at each statement once. */
export class Facts {
  readonly actions: ReadonlyMap<Automaton, readonly Action[]>;
  /** The variables that some statement assigns. */
  readonly written: ReadonlySet<Variable>;
  /** The arrays with an index that is not a constant. */
  readonly indexed: ReadonlySet<Variable>;
  /** The terms that are evaluated outside the statements of processes. */
  readonly otherTerms: readonly Term[];
  /** Whether a process looks at where processes stand. */
  readonly observesPoints: boolean;
  private readonly terms: readonly Term[];
  private readonly byName: ReadonlyMap<string, Automaton>;
  private readonly firstChannel = new Map<Variable, number>();
  /** How many channels are global, and the most that one process has. */
  readonly globalChannels: number;
  readonly channelsPerProcess: number;

  constructor(
    readonly program: Program,
    readonly flow: Flow,
  ) {
    const { processes, claims, events } = flow;
    this.byName = new Map(processes.map((automaton) => [automaton.body.name, automaton]));
    this.actions = new Map(
      processes.map((automaton) => [automaton, statementsOf(automaton).map(({ action }) => action)]),
    );
    const actions = [...this.actions.values()].flat();
    const targets = actions.flatMap(targetsOf);
    const provisos = processes.flatMap(({ body }) => body.provided ?? []);
    const variables = [...program.globals, ...processes.flatMap(({ body }) => body.locals)];
    const inProcesses = allTerms(actions.flatMap(operandsOf));
    this.otherTerms = allTerms([
      ...provisos,
      ...variables.flatMap(({ initial }) => initial),
      ...program.formulas.map(({ term }) => term),
      ...[...claims, ...(events ? [events] : [])]
        .flatMap(statementsOf)
        .flatMap(({ action }) => operandsOf(action)),
    ]);
    this.terms = [...inProcesses, ...this.otherTerms];
    this.written = new Set(targets.map(({ variable }) => variable));
    this.indexed = new Set(
      [...this.terms, ...targets].flatMap((term) =>
        term.kind === 'reference' && placeOf(term) === undefined ? term.variable : [],
      ),
    );
    this.observesPoints = [...inProcesses, ...allTerms(provisos)].some(
      (term) =>
        term.kind === 'remoteLabel' ||
        term.kind === 'processQuery' ||
        (term.kind === 'builtin' && term.name === 'np_'),
    );
    this.globalChannels = this.numberChannels(program.setupOrder);
    this.channelsPerProcess = Math.max(...processes.map(({ body }) => this.numberChannels(body.locals)));
    this.checkNames();
  }

  proctype(name: string, span?: Span): Automaton {
    return this.byName.get(name) ?? refuse('P010', `there is no proctype \`${name}\``, span);
  }

  firstUse(name: TermOf<'builtin'>['name']): Term | undefined {
    return this.terms.find((term) => term.kind === 'builtin' && term.name === name);
  }

  /** A variable that keeps the channels that it is declared with, and so needs no place in the state. */
  isFixedChannel(variable: Variable): boolean {
    return variable.channel !== undefined && !this.written.has(variable);
  }

  /** The number of the first channel that a variable is declared with; the others follow it. */
  channelNumber(variable: Variable, pid: number): number {
    const before = variable.owner === undefined ? 0 : this.globalChannels + pid * this.channelsPerProcess;
    return before + this.firstChannel.get(variable)! + 1;
  }

  private numberChannels(variables: readonly Variable[]): number {
    let count = 0;
    for (const variable of variables.filter(({ channel }) => channel)) {
      this.firstChannel.set(variable, count);
      count += variable.size;
    }
    return count;
  }

  private checkNames(): void {
    for (const { action, span } of this.flow.processes.flatMap(statementsOf)) {
      if (action.kind !== 'run') continue;
      const wanted = this.proctype(action.proctype, span).body.parameters.length;
      if (action.args.length !== wanted)
        refuse(
          'P013',
          `\`${action.proctype}\` takes ${wanted} values, but is given ${action.args.length}`,
          span,
        );
    }
    for (const term of this.terms) {
      if (term.kind === 'remoteVariable') this.proctype(term.proctype, term.span);
      if (term.kind === 'remoteLabel' && !this.proctype(term.proctype, term.span).labels.has(term.label))
        refuse('P010', `\`${term.proctype}\` has no label \`${term.label}\``, term.span);
    }
  }
}
