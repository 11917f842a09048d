// Automata that read a run one state and step at a time, built only as far as the model drives them.
import type { Automaton as NeverClaim } from '@viab/ir';
import { NO, YES, type Atom, type Atoms, type Truth } from './atoms.js';

export interface Move {
  readonly target: number;
  /** The promises that this move puts off. An accepted run puts off none of them for ever. */
  readonly pending: readonly number[];
}

/** The target of a move after which any run is accepted. */
export const ACCEPT_ALL = 0;

/** A generalised Büchi automaton with acceptance on its moves. */
export interface Rules {
  readonly initial: number;
  /** It must ask for atoms in an order that depends only on the answers so far. */
  moves(state: number, valueOf: (atom: Atom) => Truth): Move[];
}

export interface Reaction {
  /** Indices into `Automaton.moves`. */
  readonly moves: readonly number[];
  /** If not, the reaction is the same for every step out of the state. */
  readonly readsStep: boolean;
}

/** Asks for an atom, or else gives the reaction; it is neither until a run first comes here. */
class Decision {
  atom?: Atom;
  reaction?: Reaction;
  readonly branches: Decision[] = [];
}

/** Keeps a decision tree for each state, so that no atom is evaluated that the rules would not ask for. */
export class Automaton {
  readonly moves: Move[] = [];
  private readonly trees: Decision[] = [];

  constructor(readonly rules: Rules) {}

  react(own: number, state: number, edge: number): Reaction {
    let node = this.trees[own];
    while (node?.atom) node = node.branches[node.atom.value(state, edge)];
    return node?.reaction ?? this.learn(own, state, edge);
  }

  private learn(own: number, state: number, edge: number): Reaction {
    let node = (this.trees[own] ??= new Decision());
    const answers = new Map<Atom, Truth>();
    const moves = this.rules.moves(own, (atom) => {
      if (!answers.has(atom)) {
        answers.set(atom, atom.value(state, edge));
        node.atom = atom;
        node = node.branches[answers.get(atom)!] ??= new Decision();
      }
      return answers.get(atom)!;
    });
    const readsStep = [...answers.keys()].some((atom) => atom.readsStep);
    return (node.reaction = { moves: moves.map((move) => this.moves.push(move) - 1), readsStep });
  }
}

export function neverClaimRules({ states }: NeverClaim, atoms: Atoms): Rules {
  const numberOf = (index: number): number => (states[index].role === 'final' ? ACCEPT_ALL : index + 1);
  return {
    initial: numberOf(0),
    moves(own, valueOf) {
      if (own === ACCEPT_ALL) return [{ target: ACCEPT_ALL, pending: [] }];
      const { role, edges } = states[own - 1];
      const taken = edges
        .filter(({ guard }) => valueOf(atoms.state(guard)) === YES)
        .map(({ target }) => numberOf(target));
      const targets = taken.includes(ACCEPT_ALL)
        ? [ACCEPT_ALL]
        : valueOf(atoms.end) === NO
          ? new Set(taken)
          : [];
      return [...targets].map((target) => ({ target, pending: role === 'accepting' ? [] : [0] }));
    },
  };
}
