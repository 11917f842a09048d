import { error, type Diagnostic, type Step, type Trace, type Valuation } from '@viab/ir';
import { stateKey } from '@viab/values';
import type { Fault, Move, Part, Runner } from './runner.js';
import type { Cue, Trail } from './trail.js';

/** Spin clears or hides variables that nothing reads again, so its cycle may take several rounds to close here. */
const MAX_ROUNDS = 1024;
const MAX_STEPS_TO_CLOSE = 200_000;
/** No sequence of merged statements is longer. */
const MAX_MERGED = 256;

interface Visit {
  readonly step?: Step;
  readonly state: Valuation;
  /** Inside an atomic sequence, where no claim looks. */
  isHidden: boolean;
}

/** Ends the replay before the trail does. */
class Stop extends Error {
  constructor(readonly reason: Fault | Diagnostic) {
    super(reason.message);
  }
}

function names(cue: Cue | undefined, part: Part): boolean {
  if (!cue) return false;
  if (cue.transition !== undefined) return cue.transition === part.transition;
  return cue.state === undefined
    ? part.kind === 'end'
    : cue.state === part.state && cue.proctype === part.proctype;
}

/** Takes the steps of a trail, one statement at a time. */
export class Follower {
  private readonly visits: Visit[];
  private loop?: number;
  /** The process that has exclusive control. */
  private holder?: number;
  /** For each cue, the next one of the same process, going round the cycle if need be. */
  private readonly following: (Cue | undefined)[] = [];

  constructor(
    private readonly runner: Runner,
    private readonly trail: Trail,
    initial: Valuation,
  ) {
    this.visits = [{ state: initial, isHidden: false }];
    const { cues, cycle = cues.length } = trail;
    const next = new Map(
      cues
        .slice(cycle)
        .reverse()
        .map((cue) => [cue.pid, cue]),
    );
    for (let i = cues.length - 1; i >= 0; i--) {
      this.following[i] = next.get(cues[i].pid);
      next.set(cues[i].pid, cues[i]);
    }
  }

  get state(): Valuation {
    return this.visits.at(-1)!.state;
  }

  /** Every statement. */
  get trace(): Trace {
    return { states: this.visits.map(({ step, state }) => ({ step, state })), loop: this.loop };
  }

  /** The states that a claim sees; a step there is named after the statement that it starts with. */
  get observed(): Trace {
    const { visits, loop } = this;
    const seen = visits.flatMap(({ isHidden }, i) =>
      isHidden && i !== loop && i < visits.length - 1 ? [] : i,
    );
    const states = seen.map((i, k) => ({
      step: k > 0 ? visits[seen[k - 1] + 1].step : undefined,
      state: visits[i].state,
    }));
    return { states, loop: loop === undefined ? loop : seen.indexOf(loop) };
  }

  /** What stopped it early: an error in the model, or a step that the model cannot take. */
  run(): Fault | Diagnostic | undefined {
    const { cues, cycle } = this.trail;
    try {
      this.follow(0, cycle ?? cues.length);
      if (cycle !== undefined) this.goRound(cycle);
      return undefined;
    } catch (cause) {
      if (cause instanceof Stop) return cause.reason;
      throw cause;
    }
  }

  private goRound(cycle: number): void {
    const starts = new Map<string, number>();
    const limit = this.visits.length + MAX_STEPS_TO_CLOSE;
    while (!starts.has(stateKey(this.state))) {
      if (starts.size === MAX_ROUNDS || this.visits.length > limit) {
        const help =
          'Spin leaves variables that are only written out of its states; generate the verifier with -o2';
        throw new Stop(
          error(
            'R031',
            'the cycle of the trail does not come back to its first state',
            this.trail.cues[cycle].span,
            help,
          ),
        );
      }
      starts.set(stateKey(this.state), this.visits.length - 1);
      this.follow(cycle, this.trail.cues.length);
    }
    this.loop = starts.get(stateKey(this.state));
  }

  private follow(from: number, to: number): void {
    const { cues, isText, isMerged } = this.trail;
    for (let i = from; i < to;) {
      const move = this.moveFor(cues[i], cues[i + 1]);
      if (!move) {
        i++;
        continue;
      }
      this.take(move, cues[i]);
      const first = i;
      i += move.parts.length;
      const last = move.parts.at(-1)!;
      // A text also lists what happens inside a `d_step`, whose statements are numbered before the `d_step` itself.
      const isInner = ({ depth, pid, state = Infinity }: Cue): boolean =>
        depth === cues[i - 1].depth && pid === cues[i - 1].pid && state < last.state;
      while (isText && last.kind === 'd_step' && i < to && isInner(cues[i])) i++;
      if (isText) this.addJumps(cues[i - 1], this.following[i - 1]);
      if (isMerged) for (let k = i - 1; k >= first; k--) this.addMerged(k);
    }
  }

  /** Nothing for a line of a text that is no step. */
  private moveFor(cue: Cue, next?: Cue): Move | undefined {
    const fits = ([own, receiver]: readonly Part[]): boolean =>
      names(cue, own) && (!receiver || names(next, receiver));
    const move = this.runner.move(this.state, [cue.pid, ...(next ? [next.pid] : [])], fits);
    if (move || cue.isJump) return move;
    const help = 'replay it on the model, and with the -D options, that it was made from';
    throw new Stop(
      error('R031', `process ${cue.pid} cannot take step ${cue.depth} of the trail`, cue.span, help),
    );
  }

  private take(move: Move, cue: Cue): void {
    const { holder, runner } = this;
    const isPreempted = holder !== undefined && holder !== move.pids[0];
    if (isPreempted && runner.move(this.state, [holder], ([{ kind }]) => kind !== 'timeout'))
      throw new Stop(
        error(
          'R031',
          `step ${cue.depth} of the trail interrupts an atomic sequence of process ${holder}`,
          cue.span,
        ),
      );
    if (isPreempted || move.parts[0].kind === 'timeout') this.visits.at(-1)!.isHidden = false;
    const { holds } = move.parts.at(-1)!;
    this.holder = holds ? move.pids.at(-1) : undefined;
    this.visits.push({ step: move.step, state: move.state, isHidden: holds });
    if (move.fault) throw new Stop(move.fault);
  }

  /** A text leaves out the jump that ends an atomic sequence. */
  private addJumps(cue: Cue, next?: Cue): void {
    const isUnlisted = ([part]: readonly Part[]): boolean =>
      part.kind === 'jump' && part.merges !== 'never' && !names(next, part);
    for (let move; this.holder === cue.pid && (move = this.runner.move(this.state, [cue.pid], isUnlisted));)
      this.take(move, cue);
  }

  /** Runs on as long as the statements are ones that Spin may have merged, and the trail does not list them. */
  private addMerged(index: number): void {
    const [cue, next] = [this.trail.cues[index], this.following[index]];
    for (let count = 0; count < MAX_MERGED && (this.holder ?? cue.pid) === cue.pid; count++) {
      const isAtomic = this.holder === cue.pid;
      const isMerged = ([part]: readonly Part[]): boolean =>
        !names(next, part) &&
        (isAtomic
          ? part.merges !== 'never'
          : part.merges === 'anywhere' && (next !== undefined || !part.isLabelled));
      const move = this.runner.move(this.state, [cue.pid], isMerged);
      // An error that the trail went past was in a statement that the process had not come to.
      if (!move || (move.fault && !next && index < this.trail.cues.length - 1)) return;
      this.take(move, cue);
    }
  }
}
