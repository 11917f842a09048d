import {
  INTEGER,
  build,
  isTrue,
  partsOf,
  refuse,
  type Declaration,
  type Operation,
  type Substitution,
} from '@viab/ir';
import type { Point, Transition } from '../flow/automaton.js';
import { fold, initialAt } from '../program.js';
import { PIDS, ZERO, exists, isAt, moveTo, type Family, type Process } from './layout.js';
import { all, branch, checked, isFalse, some } from './logic.js';
import type { Move, Moves } from './moves.js';
import { Names } from './names.js';
import { literal, ranging } from './numbers.js';
import { structure, type Block } from './structure.js';

const { sequential, skip } = build;

/** The rest of an atomic sequence is written out again for each place where it may block. */
const MAX_STAGES = 200_000;

/** The statement that an operation starts with. A pooled process's pid is a parameter, the receiver's after the sender's. */
export interface Origin {
  readonly family: Family;
  readonly point: Point;
  readonly transition: Transition;
  readonly receiver?: { readonly family: Family; readonly point: Point; readonly transition: Transition };
  /** All that may receive a rendezvous message in the course of it. */
  readonly receivers: ReadonlySet<Family>;
  /** It can do nothing but report an error. */
  readonly fails?: boolean;
}

export interface Step {
  readonly operation: Operation;
  readonly origin: Origin;
}

/** A process that has exclusive control, at a point of an atomic sequence. */
interface Stage {
  readonly family: Family;
  readonly point: Point;
}

/** One operation for each move from each point where a process may stand. */
export function lowerSteps(moves: Moves): Step[] {
  const { families, names } = moves.layout;
  const operationNames = new Names();
  let written = 0;
  const count = ({ span }: Point): void => {
    if (++written > MAX_STAGES)
      refuse(
        'P016',
        'the atomic sequences of this model are too large to translate',
        span,
        'use `d_step` where no statement can block',
      );
  };
  return families.flatMap((family) =>
    family.control.points.flatMap((point) =>
      names.scoped(() => {
        const process = moves.layout.member(family, 'self');
        const setting = { process, timeout: 'whenStuck' } as const;
        const permission = moves.mayRun(setting);
        return moves.at(point, setting).flatMap((move): Step[] => {
          const { transition, receiver } = move;
          const guard = all([process.exists, isAt(process, [point]), permission.guard, move.guard]);
          if (isFalse(guard)) return [];
          const chain = new Chain(moves, process, count);
          const body = checked(
            permission.checks,
            names.scoped(() => chain.from(point, move)),
          );
          const parts = [family.name, family.control.labelOf.get(point)];
          if (point.transitions.length > 1) parts.push(String(point.transitions.indexOf(transition) + 1));
          if (receiver)
            parts.push(
              'to',
              receiver.process.family.name,
              receiver.process.family.control.labelOf.get(receiver.point),
            );
          const name = operationNames.global(parts.join('_'));
          const parameters = [...process.bound, ...move.bound];
          const operation = build.operation({ name, span: transition.span, parameters, guard, body });
          const partner = receiver && { ...receiver, family: receiver.process.family };
          return [
            {
              operation,
              origin: {
                family,
                point,
                transition,
                receiver: partner,
                receivers: chain.receivers,
                fails: move.fails,
              },
            },
          ];
        });
      }),
    ),
  );
}

function assigns(s: Substitution, variables: readonly Declaration[]): boolean {
  return s.kind === 'assign'
    ? variables.includes(s.target)
    : partsOf(s).some((part) => assigns(part, variables));
}

/** A move and all that follows it without interleaving. A rendezvous passes control to the receiver. */
class Chain {
  readonly receivers = new Set<Family>();
  private readonly stages = new Map<Family, Map<Point, Stage>>();
  /** The pid of the pooled process that has control, once a rendezvous may have passed it on. */
  private holder?: Declaration;

  constructor(
    private readonly moves: Moves,
    private readonly starter: Process,
    private readonly count: (point: Point) => void,
  ) {}

  from(point: Point, first: Move): Substitution {
    const { names, population, stepwise } = this.moves.layout;
    const { starter } = this;
    const passesOn = population.pooled.some((automaton) => this.moves.listeningPoints(automaton).length > 0);
    if (passesOn && this.stageAfter(starter, first)) this.holder = names.temporary('holder', INTEGER);
    const entry: Block<Stage> = {
      exits: [this.stageAfter(starter, first)],
      assemble: ([rest]) => sequential([this.perform(starter, first, point), rest]),
    };
    const code = structure(entry, (stage) => this.block(stage), names);
    const held = this.holder
      ? build.locals([this.holder], sequential([build.assign(this.holder, starter.pid.expr), code]))
      : code;
    const isMidway = stepwise && (first.receiver ?? first).transition.holds;
    return isMidway ? held : sequential([held, this.forgetScratch(held)]);
  }

  private forgetScratch(body: Substitution): Substitution {
    const { scratch, globals, arithmetic, stepwise } = this.moves.layout;
    return sequential(
      scratch.map((variable) => {
        const store = globals.stores.get(variable)!;
        const initial = initialAt(variable, 0);
        const value = arithmetic.wrap(literal((initial && fold(initial)) ?? 0), variable.type);
        return stepwise || assigns(body, store.variables) ? store.fill(ZERO, value.expr) : skip();
      }),
    );
  }

  private stageAfter(process: Process, move: Move): Stage | undefined {
    const { family } = move.receiver?.process ?? process;
    const { holds, target: point } = (move.receiver ?? move).transition;
    if (!holds || !point || move.fails || this.moves.layout.stepwise) return undefined;
    const stages = this.stages.get(family) ?? new Map<Point, Stage>();
    if (!stages.has(point)) this.stages.set(family, stages.set(point, { family, point }));
    return stages.get(point);
  }

  /** The move itself. Where the process keeps control, its control point is only written when it stops. */
  private perform(process: Process, move: Move, standsAt?: Point): Substitution {
    const { receiver } = move;
    if (move.fails) return move.body();
    if (receiver) this.receivers.add(receiver.process.family);
    const mover = receiver?.process ?? process;
    const { target } = (receiver ?? move).transition;
    const goesOn = this.stageAfter(process, move) !== undefined;
    const isWritten =
      target &&
      target !== (receiver?.point ?? standsAt) &&
      (!goesOn || this.moves.layout.facts.observesPoints);
    const handOver =
      goesOn && this.holder && move.bound.length > 0 ? build.assign(this.holder, mover.pid.expr) : skip();
    return sequential([move.body(), isWritten ? moveTo(mover, target) : skip(), handOver]);
  }

  private block({ family, point }: Stage): Block<Stage> {
    const { moves, holder } = this;
    this.count(point);
    const pooled = holder ? ranging(build.name(holder), PIDS) : this.starter.pid;
    const process = { family, pid: family.instance ? literal(family.instance.pid) : pooled };
    const setting = { process, timeout: 'never' } as const;
    const permission = moves.mayRun(setting);
    const options = moves.at(point, setting);
    // A closing `else` runs exactly where nothing else can.
    const closing = options.at(-1)?.transition.action.kind === 'else' ? options.pop() : undefined;
    const canMove = some(options.map(({ bound, guard }) => exists(bound, guard)));
    const mayStop = !isTrue(permission.guard) || (!closing && !isTrue(canMove));
    const listed = closing ? [...options, closing] : options;
    return {
      exits: [...listed.map((move) => this.stageAfter(process, move)), ...(mayStop ? [undefined] : [])],
      assemble: (continuations) => {
        const codes = listed.map((move, i) => sequential([this.perform(process, move), continuations[i]]));
        const stop = mayStop ? sequential([moveTo(process, point), continuations.at(-1)!]) : skip();
        const isSole = options.length === 1 && options[0].bound.length === 0;
        const choice = build.choice(
          options.map(({ bound, guard }, i) =>
            isSole || (isTrue(guard) && bound.length === 0) ? codes[i] : build.any(bound, guard, codes[i]),
          ),
        );
        const moving = branch(canMove, choice, closing ? codes.at(-1) : stop);
        return branch(permission.guard, checked(permission.checks, moving), stop);
      },
    };
  }
}
