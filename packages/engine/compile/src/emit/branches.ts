import type { Code, Scope } from './code.js';

export interface Branch {
  /** Writes the branch, and gives the scope at its end. */
  readonly write: () => Scope;
  /** Whether it has at most one outcome. */
  readonly single: boolean;
}

/**
 * Writes the branches so that what follows is written once and runs for each of their outcomes, with the
 * `carried` names as that outcome left them. With a condition there are two, of which it picks one.
 */
export function join(
  scope: Scope,
  carried: readonly string[],
  branches: readonly Branch[],
  condition?: Code,
): Scope {
  const { frame } = scope;
  const headers = condition ? [`if (${condition})`, 'else'] : branches.map(() => '');

  if (!branches.every((branch) => branch.single)) {
    const outcomes = frame.constant('[]');
    branches.forEach((branch, i) =>
      frame.block(() => {
        const end = branch.write();
        frame.line(`${outcomes}.push(${carried.length > 0 ? carried.map((name) => end.word(name)) : 0});`);
      }, headers[i]),
    );
    const at = frame.name('i');
    frame.loop(`for (let ${at} = 0; ${at} < ${outcomes}.length; ${at} += ${Math.max(carried.length, 1)})`);
    return scope.withAll(carried, (_, i) => frame.constant(`${outcomes}[${at} + ${i}]`));
  }

  const turn = frame.name('i');
  if (!condition) frame.loop(`for (let ${turn} = 0; ${turn} < ${branches.length}; ${turn}++)`);
  const results = carried.map(() => frame.mutable());
  const writeAll = (): void =>
    branches.forEach((branch, i) =>
      frame.braces(condition ? headers[i] : `case ${i}:`, () => {
        const end = branch.write();
        carried.forEach((name, j) => frame.line(`${results[j]} = ${end.word(name)};`));
        if (!condition) frame.line('break;');
      }),
    );
  if (condition) writeAll();
  else frame.braces(`switch (${turn})`, writeAll);
  return scope.withAll(carried, (_, i) => results[i]);
}
