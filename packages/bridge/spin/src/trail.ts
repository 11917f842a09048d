import { refuse, type Source, type Span } from '@viab/ir';

/** One step of one process, as a trail or its text names it. */
export interface Cue {
  readonly span: Span;
  readonly depth: number;
  readonly pid: number;
  /** A trail gives `transition`. A text gives `state` and `proctype`, or none of them where a process ends. */
  readonly transition?: number;
  readonly state?: number;
  readonly proctype?: string;
  /** A jump, which a text may list although it is no step. */
  readonly isJump?: boolean;
}

export interface Trail {
  readonly isText: boolean;
  readonly cues: readonly Cue[];
  /** The number of cues before the cycle, if there is one. */
  readonly cycle?: number;
  /** Spin's number for the claim that ran. */
  readonly claim?: number;
  /** Whether that was Spin's own claim, which finds non-progress cycles. */
  readonly seeksProgress: boolean;
  /** Whether a cue may stand for further statements after its own. */
  readonly isMerged: boolean;
}

/** Spin gives the transitions of its own claim the numbers from here. */
const FIRST_PROGRESS_TRANSITION = 9997;

const TRAIL_LINE = /^(-?\d+):(-?\d+):(-?\d+)$/;
const STEP_LINE = /^(\d+):\s+proc\s+(\d+) \((.*?)(?::\d+)?\) .*?\(state (\d+)\)(?:\s*<[^>]*>)*\s+\[(.*)\]/;
const END_LINE = /^(\d+):\s+proc\s+(\d+) (?:\(.*\) )?terminates$/;

function linesOf(source: Source): { text: string; span: Span }[] {
  return Array.from(source.text.matchAll(/\S(?:.*\S)?/g), ({ 0: text, index: start }) => ({
    text,
    span: { source, start, end: start + text.length },
  }));
}

/** Whether the text is a trail of Spin's verifier, or what `spin -t -p` prints. */
export function isSpinTrace(text: string): boolean {
  return (
    /^\s*-?\d+:-?\d+:-?\d+\s*(\n|$)/.test(text) ||
    /^\s*\d+:\s+proc\s+\d+ |^spin: trail ends after/m.test(text)
  );
}

export function readTrail(source: Source): Trail {
  const lines = linesOf(source);
  return TRAIL_LINE.test(lines[0]?.text ?? '') ? fromNumbers(lines) : fromText(lines);
}

function fromNumbers(lines: ReturnType<typeof linesOf>): Trail {
  const cues: Cue[] = [];
  let [cycle, claim]: [number?, number?] = [];
  let [isMerged, seeksProgress] = [false, false];
  for (const { text, span } of lines) {
    const match =
      TRAIL_LINE.exec(text) ?? refuse('R030', 'a line of a trail must be `depth:process:transition`', span);
    const [depth, process, transition] = match.slice(1).map(Number);
    if (depth === -1) cycle = cues.length;
    else if (depth === -2) claim = process;
    else if (depth === -4) isMerged = true;
    // The claim is process 0. The other negative lines say how the search was ordered.
    else if (depth >= 0 && claim !== undefined && process === 0)
      seeksProgress = transition >= FIRST_PROGRESS_TRANSITION;
    else if (depth >= 0)
      cues.push({ span, depth, pid: claim === undefined ? process : process - 1, transition });
  }
  return { isText: false, cues, cycle, claim, seeksProgress, isMerged };
}

function fromText(lines: ReturnType<typeof linesOf>): Trail {
  const cues: Cue[] = [];
  let [cycle, claim]: [number?, number?] = [];
  for (const { text, span } of lines) {
    if (text.startsWith('spin: trail ends after')) break;
    if (text.includes('<<<<<START OF CYCLE>>>>>')) cycle = cues.length;
    if (/^starting claim \d+$/.test(text)) claim = Number(text.split(' ')[2]);
    // What a model prints without a final line break stands before the next step.
    const line = text.slice(Math.max(0, text.search(/\d+:\s+proc\s/)));
    const [step, end] = [STEP_LINE.exec(line), END_LINE.exec(line)];
    if (end) cues.push({ span, depth: Number(end[1]), pid: Number(end[2]) });
    if (!step) continue;
    const [depth, pid, state] = [step[1], step[2], step[4]].map(Number);
    const isJump = /^(\.\(goto\)|goto .*|break)$/.test(step[5]);
    cues.push({ span, depth, pid, state, proctype: step[3].replace(/^:init:$/, 'init'), isJump });
  }
  const seeksProgress = lines.some(({ text }) => text.startsWith("spin: couldn't find claim"));
  return { isText: true, cues, cycle, claim, seeksProgress, isMerged: false };
}
