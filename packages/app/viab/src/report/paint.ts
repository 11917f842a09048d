const CODES = { bold: '1', dim: '2', red: '1;31', green: '1;32', yellow: '1;33', blue: '1;34' } as const;

export type Colour = keyof typeof CODES;
export type Paint = (colour: Colour, text: string) => string;

export const plainly: Paint = (_colour, text) => text;

/** Colours a terminal, unless `NO_COLOR` or `TERM` says not to. */
export function paintFor(isTerminal: boolean): Paint {
  const coloured = isTerminal && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return coloured ? (colour, text) => `\x1b[${CODES[colour]}m${text}\x1b[0m` : plainly;
}

/** Text from a model must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

export const counted = (count: number, noun: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
