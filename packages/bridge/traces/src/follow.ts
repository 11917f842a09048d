import { stateKey } from '@viab/values';
import type { Cue } from './cues/cue.js';
import type { Fault, Move, Moves, Stepper } from './stepper.js';

/** Why no run of the model goes past the moves that were followed. */
export interface Impasse {
  /** Of the move that comes nearest; absent if there is no move of the recorded operation at all. */
  readonly differences?: readonly string[];
  readonly fault?: Fault;
  /** The moves that the model does have there. */
  readonly alternatives: readonly Move[];
}

export interface Followed {
  /** One for each cue, or the longest start of the trace that the model can follow. */
  readonly moves: readonly Move[];
  readonly impasse?: Impasse;
  /** Whether an infinite set was cut on the way. */
  readonly cut: boolean;
}

interface Path {
  readonly move: Move;
  readonly previous?: Path;
  readonly length: number;
  /** In a lasso, once past its start, the identity of the state that the last one must have. */
  readonly loopStart?: string;
}

function movesOf(path: Path | undefined): Move[] {
  const moves: Move[] = [];
  for (let at = path; at; at = at.previous) moves.push(at.move);
  return moves.reverse();
}

/** A depth-first search for a run that meets the cues; it backtracks wherever they leave a choice. */
class Follower {
  private readonly pending: Path[] = [];
  private readonly visited = new Set<string>();
  private furthest?: { readonly path?: Path; readonly impasse: Impasse };
  private cut = false;

  constructor(
    private readonly stepper: Stepper,
    private readonly cues: readonly Cue[],
    private readonly loop?: number,
  ) {}

  *runs(): Generator<Followed> {
    let isMet = false;
    this.extend(undefined);
    for (let path = this.pending.pop(); path; path = this.pending.pop()) {
      const key = `${path.length} ${path.loopStart} ${stateKey(path.move.state)}`;
      if (this.visited.has(key)) continue;
      this.visited.add(key);
      if (path.length < this.cues.length) this.extend(path);
      else {
        isMet = true;
        yield { moves: movesOf(path), cut: this.cut };
      }
    }
    if (!isMet) yield { moves: movesOf(this.furthest!.path), impasse: this.furthest!.impasse, cut: this.cut };
  }

  private options(path: Path | undefined, cue: Cue): Moves {
    if (!path) return this.stepper.initial();
    const { state } = path.move;
    const found = this.stepper.successors(state, cue.operation);
    const stops = found.moves.length === 0 && !found.fault;
    const mayRepeat = !cue.operation && (this.stepper.model.paths === 'stuttering' || stops);
    return mayRepeat ? { ...found, moves: [...found.moves, { before: state, state }] } : found;
  }

  private differences(move: Move, cue: Cue, path?: Path): string[] {
    const closesLoop = path?.loopStart !== undefined && path.length === this.cues.length - 1;
    const strays = closesLoop && this.stepper.identity(move.state) !== path.loopStart;
    return [
      ...cue.differences(move, this.stepper),
      ...(strays ? [`it does not lead back to state ${this.loop}`] : []),
    ];
  }

  private extend(path: Path | undefined): void {
    const index = path?.length ?? 0;
    const cue = this.cues[index];
    const { moves, fault, cut } = this.options(path, cue);
    this.cut ||= cut;
    const candidates = moves
      .filter((move) => cue.admits?.(move) ?? true)
      .map((move) => ({ move, differences: this.differences(move, cue, path) }));
    const fitting = candidates.filter(({ differences }) => differences.length === 0).map(({ move }) => move);
    const preferred = new Set(fitting.length > 1 && cue.prefers ? fitting.filter(cue.prefers) : []);
    for (const move of [...preferred, ...fitting.filter((other) => !preferred.has(other))].reverse()) {
      const loopStart = index === this.loop ? this.stepper.identity(move.state) : path?.loopStart;
      this.pending.push({ move, previous: path, length: index + 1, loopStart });
    }
    if (fitting.length > 0 || (this.furthest && index <= (this.furthest.path?.length ?? 0))) return;
    const hinted = candidates.filter(({ move }) => cue.prefers?.(move));
    const [nearest] = (hinted.length > 0 ? hinted : candidates).sort(
      (a, b) => a.differences.length - b.differences.length,
    );
    this.furthest = { path, impasse: { differences: nearest?.differences, fault, alternatives: moves } };
  }
}

/** A run to each state in which the cues can end; or, if there is none, the one impasse that lies furthest. */
export const follow = (stepper: Stepper, cues: readonly Cue[], loop?: number): Generator<Followed> =>
  new Follower(stepper, cues, loop).runs();
