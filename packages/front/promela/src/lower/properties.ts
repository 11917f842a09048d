import {
  BOOLEAN,
  build,
  pairType,
  refuse,
  type Automaton as Claim,
  type Expr,
  type Fairness,
  type Formula,
  type Span,
  type TemporalProperty,
} from '@viab/ir';
import type { Automaton, Point, Transition } from '../flow/automaton.js';
import { allTerms, type Term } from '../program.js';
import { Evaluation, someProcessAt } from './evaluation.js';
import { watcherAt } from './events.js';
import { PIDS, ZERO, isAt, type Family } from './layout.js';
import { all, isFalse, not, passes, some } from './logic.js';
import type { Moves } from './moves.js';
import { compare } from './numbers.js';
import type { Step } from './operations.js';

/** The name of the property that no process passes an `accept` label for ever. */
export const ACCEPTANCE = 'accept';

const state = (predicate: Expr, span: Span): Formula => ({ kind: 'state', predicate, span });
const unary = (kind: 'not' | 'always' | 'eventually' | 'next', operand: Formula): Formula => ({
  kind,
  operand,
  span: operand.span,
});

/** The valid end states: every process has ended or stands at an `end` label. */
export function mayStop({ layout }: Moves): Expr {
  const ended = all(
    layout.families.map((family) => {
      const ends = family.control.points.filter(({ marks }) => marks.has('end'));
      if (ends.length === family.control.points.length) return build.TRUE;
      const member = layout.member(family, 'other');
      if (family.instance) return isAt(member, [undefined, ...ends]);
      return build.forall(member.bound, member.exists, isAt(member, ends));
    }),
  );
  if (!layout.watcher) return ended;
  return some([compare('==', layout.processCount, ZERO), all([ended, watcherAt(layout, 'end')])]);
}

const isTemporal = (term: Term): boolean =>
  allTerms([term]).some(
    (part) => part.kind === 'temporal' && part.connective !== 'implies' && part.connective !== 'equivalent',
  );

function formula(term: Term, moves: Moves): Formula {
  const { span } = term;
  const inner = (operand: Term): Formula => formula(operand, moves);
  if (isTemporal(term)) {
    if (term.kind === 'unary' && term.operator === '!') return unary('not', inner(term.operand));
    if (term.kind === 'binary' && (term.operator === '&&' || term.operator === '||'))
      return {
        kind: term.operator === '&&' ? 'and' : 'or',
        operands: [inner(term.left), inner(term.right)],
        span,
      };
    if (term.kind === 'temporal') {
      const { connective: kind } = term;
      const [left, right] = term.operands.map(inner);
      return kind === 'always' || kind === 'eventually' || kind === 'next'
        ? { kind, operand: left, span }
        : { kind, left, right, span };
    }
  }
  const evaluation = new Evaluation(moves, undefined, 'whenStuck');
  const predicate = evaluation.truth(term);
  // A formula cannot assert, so a failed check makes it ill-defined.
  const onlyTrue = build.set(pairType(BOOLEAN, BOOLEAN), [build.pair(build.TRUE, build.TRUE)]);
  const defined = evaluation.checks.map((check) => build.apply(onlyTrue, check.condition, check.span));
  return state(build.and([...defined, predicate]), span);
}

type Edge = Claim['states'][number]['edges'][number];

/** A claim only observes, so an atomic sequence in it reads one state and becomes one edge. */
function neverClaim({ body, points }: Automaton, moves: Moves): Claim {
  if (body.locals.length > 1) refuse('P015', 'a never claim cannot have variables', body.locals[1].span);
  const violated = points.length;

  function follow(point: Point, path: readonly Point[], inside?: Transition): Edge[] {
    if (path.includes(point))
      refuse('P015', 'this atomic sequence of a never claim may go on for ever', point.span);
    const edges: Edge[] = [];
    let earlier = build.FALSE;
    for (const transition of point.transitions) {
      const { action, span } = transition;
      if (transition.escape) refuse('P015', '`unless` is not supported in a never claim', span);
      if (!['condition', 'assert', 'else', 'skip', 'print', 'd_step', 'end'].includes(action.kind))
        refuse('P015', 'a never claim cannot change the state', span);
      const evaluation = new Evaluation(moves, undefined, 'whenStuck');
      const holds = 'term' in action ? evaluation.truth(action.term) : build.TRUE;
      const isSafe = all([passes(evaluation.checks), action.kind === 'assert' ? holds : build.TRUE]);
      const isAllowed = action.kind === 'else' || inside ? not(earlier) : build.TRUE;
      const onward =
        action.kind === 'd_step'
          ? follow(action.entry, [...path, point], transition)
          : after(transition, [...path, point], inside);
      edges.push({ guard: all([isAllowed, not(isSafe)]), target: violated });
      edges.push(
        ...onward.map(({ guard, target }) => ({
          guard: all([isAllowed, isSafe, action.kind === 'assert' ? build.TRUE : holds, guard]),
          target,
        })),
      );
      earlier = some([
        earlier,
        action.kind === 'condition'
          ? holds
          : action.kind === 'd_step'
            ? some(onward.map(({ guard }) => guard))
            : build.TRUE,
      ]);
    }
    // Where a sequence blocks halfway, the claim waits there for the next state.
    if (path.length > 0 && !inside) edges.push({ guard: not(earlier), target: points.indexOf(point) });
    return edges.filter(({ guard }) => !isFalse(guard));
  }

  function after(transition: Transition, path: readonly Point[], inside?: Transition): Edge[] {
    const { target, holds } = transition;
    if (!target) return inside ? after(inside, path) : [];
    return holds || inside
      ? follow(target, path, inside)
      : [{ guard: build.TRUE, target: points.indexOf(target) }];
  }

  const states = points.map((point) => {
    const role = point.marks.has('end') ? 'final' : point.marks.has('accept') ? 'accepting' : 'plain';
    return {
      name: point.labels[0] ?? `S${point.number}`,
      role,
      edges: role === 'final' ? [] : follow(point, []),
    } as const;
  });
  return { states: [...states, { name: 'violated', role: 'final', edges: [] }] };
}

export function temporalProperties(moves: Moves): TemporalProperty[] {
  const { layout } = moves;
  const { program, flow } = layout.facts;
  const accepting = some([someProcessAt(layout, 'accept'), watcherAt(layout, 'accept')]);
  const settles = unary('eventually', unary('always', state(not(accepting), program.span)));
  return [
    ...flow.claims.map(
      (claim) =>
        ({
          name: claim.body.name,
          span: claim.body.span,
          logic: 'never',
          automaton: neverClaim(claim, moves),
        }) as const,
    ),
    ...program.formulas.map(
      ({ name, span, term }) => ({ name, span, logic: 'ltl', formula: formula(term, moves) }) as const,
    ),
    ...(isFalse(accepting)
      ? []
      : [{ name: ACCEPTANCE, span: program.span, logic: 'ltl', formula: settles } as const]),
  ];
}

/** Every infinite run passes a `progress` label again and again. A run that ends is no cycle. */
export function nonProgress({ layout }: Moves, steps: readonly Step[]): TemporalProperty {
  const { span } = layout.facts.program;
  const moving: Formula = {
    kind: 'enabled',
    action: { operations: steps.map(({ operation }) => operation.name) },
    span,
  };
  const excused: Formula = {
    kind: 'or',
    operands: [
      state(some([someProcessAt(layout, 'progress'), watcherAt(layout, 'progress')]), span),
      unary('not', moving),
    ],
    span,
  };
  return { name: 'progress', span, logic: 'ltl', formula: unary('always', unary('eventually', excused)) };
}

/** A point where the process can both act and take a rendezvous message. Waiting for one counts as being blocked. */
export function mixedPoint(family: Family, moves: Moves, steps: readonly Step[]): Point | undefined {
  const listening = moves.listeningPoints(family.automaton);
  const acts = ({ origin }: Step): boolean =>
    origin.family === family && listening.includes(origin.point) && !origin.fails;
  return steps.find(acts)?.origin.point;
}

/** No process stays able to move for ever without moving. */
export function weakFairness(moves: Moves, steps: readonly Step[]): Fairness[] {
  const { layout } = moves;
  return layout.families.flatMap((family): Fairness[] => {
    const isMixed = mixedPoint(family, moves, steps) !== undefined;
    const own = steps.filter(
      ({ origin }) => origin.family === family || (isMixed && origin.receivers.has(family)),
    );
    if (own.length === 0) return [];
    const operations = own.map(({ operation }) => operation.name);
    const common = { span: family.automaton.body.span, strength: 'weak' } as const;
    const member = layout.member(family, 'self');
    if (family.instance)
      return [
        {
          ...common,
          action: { operations },
          enabled: isMixed ? moves.canMove(member, 'whenStuck') : undefined,
        },
      ];
    const where = build.member(
      member.pid.expr,
      build.op('interval', [build.integer(PIDS.min), build.integer(PIDS.max)]),
    );
    return [
      {
        ...common,
        action: { operations, args: [member.pid.expr] },
        each: { variables: member.bound, where },
      },
    ];
  });
}
