import type { Progress } from '@viab/explore';

/** The codes of TLC's `tlc2.output.EC` that viab acts on. */
export const CODES = {
  general: 1000,
  outOfMemory: [1001, 1002, 1003],
  stackOverflow: 1005,
  nestedExpression: 2103,
  assumptionFalse: 2104,
  invariantViolated: [2107, 2110],
  propertyViolated: [2108, 2112, 2116],
  deadlock: 2114,
  noInitialState: [2118, 2256],
  initialStates: [2190, 2191, 2207, 2208],
  success: 2193,
  statistics: 2199,
  progress: 2200,
  parsingFailed: [2171, 3002],
} as const;

export interface Message {
  readonly code: number;
  /** TLC's classes `ERROR` and `TLCBUG`. */
  readonly isError: boolean;
  readonly text: string;
}

const START = /@!@!@STARTMSG (\d+):(\d+) @!@!@$/;
const END = /^@!@!@ENDMSG \d+ @!@!@$/;
/** Of the lines outside any message, which hold the parser's errors and Java's, this many are kept. */
const LOOSE_LINES = 60;

const numberBefore = (words: string, text: string): number =>
  Number(new RegExp(`(\\d[\\d,]*) ${words}`).exec(text)?.[1].replaceAll(',', '') ?? 0);

/** Takes in the output of `tlc2.TLC -tool` line by line. */
export class Log {
  /** All but the reports of progress. */
  readonly messages: Message[] = [];
  readonly looseLines: string[] = [];
  progress: Progress = { states: 0, transitions: 0, waiting: 0, depth: 0 };
  private initialStates = 0;
  /** The text of an error may quote another message whole. */
  private readonly open: { code: number; isError: boolean; lines: string[] }[] = [];

  constructor(private readonly onProgress?: (progress: Progress) => void) {}

  add(line: string): void {
    const start = START.exec(line);
    if (start) this.open.push({ code: Number(start[1]), isError: ['1', '2'].includes(start[2]), lines: [] });
    else if (END.test(line)) this.close();
    else if (this.open.length > 0) this.open.at(-1)!.lines.push(line);
    else if (line.trim() && this.looseLines.push(line) > LOOSE_LINES) this.looseLines.shift();
  }

  private close(): void {
    const message = this.open.pop();
    if (!message) return;
    const { code, isError, lines } = message;
    const text = lines.join('\n').trim();
    if (this.open.length > 0) this.open.at(-1)!.lines.push(text);
    else if (code === CODES.progress || code === CODES.statistics) this.count(code, text);
    else this.messages.push({ code, isError, text });
    if (is(code, CODES.initialStates))
      this.initialStates = numberBefore('(?:distinct )?states? generated', text);
  }

  private count(code: number, text: string): void {
    this.progress = {
      states: numberBefore('distinct states found', text),
      // TLC counts the initial states among those generated.
      transitions:
        this.initialStates && Math.max(0, numberBefore('states generated', text) - this.initialStates),
      waiting: numberBefore('states left on queue', text),
      depth: Number(/^Progress\((\d+)\)/.exec(text)?.[1] ?? this.progress.depth),
    };
    if (code === CODES.progress) this.onProgress?.(this.progress);
  }

  find(codes: number | readonly number[]): Message | undefined {
    return this.messages.find(({ code }) => is(code, codes));
  }
}

export const is = (code: number, codes: number | readonly number[]): boolean => [codes].flat().includes(code);
