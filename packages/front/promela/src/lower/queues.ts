import { build, isTrue, type Expr, type Substitution } from '@viab/ir';
import type { ChannelType, Variable } from '../program.js';
import { PIDS, ZERO, isAlive, type Family, type Layout, type Process } from './layout.js';
import { all, isFalse } from './logic.js';
import { messageType } from './messages.js';
import {
  compare,
  literal,
  minus,
  modulo,
  narrowed,
  plus,
  quotient,
  times,
  within,
  type Num,
} from './numbers.js';

/** One of the channels that a reference may name. */
export interface Queue {
  /** Where it is the one. */
  readonly when: Expr;
  readonly declaration: Variable;
  readonly type: ChannelType;
  /** Always empty for a rendezvous. */
  readonly contents: Expr;
  replace(contents: Expr): Substitution;
}

/** The number of a channel that is declared globally, or by `owner`. */
export function channelNumber({ facts }: Layout, declaration: Variable, place: Num, owner?: Process): Num {
  const offset = owner && declaration.owner ? times(owner.pid, literal(facts.channelsPerProcess)) : ZERO;
  return plus(plus(place, offset), literal(facts.channelNumber(declaration, 0)));
}

export function queueAt(
  layout: Layout,
  declaration: Variable,
  place: Num,
  owner?: Process,
  when = build.TRUE,
): Queue {
  const type = declaration.channel!;
  const store = (declaration.owner ? owner!.family : layout.globals).queues.get(declaration);
  const pid = owner?.pid ?? ZERO;
  return {
    when,
    declaration,
    type,
    get contents() {
      return store?.read(pid, place) ?? build.sequence(messageType(type), []);
    },
    replace: (contents) => store!.write(pid, place, contents),
  };
}

/** Processes die youngest first, so one that is older than the user exists if nothing else can have its pid. */
function outlives({ families, population }: Layout, { instance }: Family, user?: Process): boolean {
  if (!instance || !user || instance.pid > user.pid.min) return false;
  const rivals = families.filter((family) => family.instance?.pid === instance.pid);
  return (
    user.family.instance === instance ||
    (rivals.length === 1 && (instance.pid === 0 || population.pooled.length === 0))
  );
}

/** The channels of a declaration that the number may stand for. */
export function queuesNumbered(layout: Layout, declaration: Variable, number: Num, user?: Process): Queue[] {
  const { facts } = layout;
  const places = { min: 0, max: declaration.size - 1 };
  const at = (offset: Num, owner?: Process, more = build.TRUE): Queue[] => {
    const first = facts.channelNumber(declaration, owner?.family.instance?.pid ?? 0);
    const when = all([within(offset, first, declaration.size), more]);
    return isFalse(when)
      ? []
      : [queueAt(layout, declaration, narrowed(minus(offset, literal(first)), places), owner, when)];
  };
  if (!declaration.owner) return at(number);
  return layout.familiesOf(declaration.owner).flatMap((family) => {
    if (family.instance) {
      const owner = { family, pid: literal(family.instance.pid) };
      return at(number, owner, outlives(layout, family, user) ? build.TRUE : isAlive(owner));
    }
    const [base, stride] = [literal(facts.globalChannels + 1), literal(facts.channelsPerProcess)];
    const isLocal = compare('>=', number, base);
    if (isFalse(isLocal)) return [];
    const local = narrowed(minus(number, base), { min: 0, max: Infinity });
    const owner = { family, pid: narrowed(quotient(local, stride), PIDS) };
    return at(plus(modulo(local, stride), base), owner, isAlive(owner)).map((queue) =>
      isTrue(isLocal) ? queue : { ...queue, when: all([isLocal, queue.when]) },
    );
  });
}
