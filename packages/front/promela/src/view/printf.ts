import type { Term } from '../program.js';

const RADIX = new Map(Object.entries({ u: 10, o: 8, x: 16, X: 16 }));

/** The text of a `printf`. `%e` shows an mtype's name. */
export function printed(
  format: string,
  args: readonly Term[],
  values: readonly number[],
  mtypes: ReadonlyMap<string, readonly string[]>,
): string {
  let used = 0;
  return format.replace(
    /%(-?)(0?)(\d*)([%cdeiouxX])/g,
    (whole, left: string, zero: string, width: string, letter: string) => {
      if (letter === '%') return '%';
      if (used === values.length) return whole;
      const [term, value] = [args[used], values[used++]];
      let text = RADIX.has(letter) ? (value >>> 0).toString(RADIX.get(letter)) : String(value);
      if (letter === 'X') text = text.toUpperCase();
      if (letter === 'c') text = String.fromCharCode(value & 0xff);
      if (letter === 'e')
        text = mtypes.get((term.kind === 'reference' && term.variable.type.group) || '')?.[value - 1] ?? text;
      return left ? text.padEnd(Number(width)) : text.padStart(Number(width), zero || ' ');
    },
  );
}
