import { writeSync } from 'node:fs';
import type { Progress } from '@viab/explore';
import { counted } from '../report/paint.js';

/** A log gets a line this often; a terminal has one line, rewritten. */
const LOG_INTERVAL_SECONDS = 5;

/** Not through the stream, which in a worker waits for an event loop that the search is holding up. */
function say(text: string): void {
  try {
    writeSync(2, text);
  } catch {
    // Progress that nobody reads is no loss.
  }
}

export class ProgressLine {
  private readonly started = performance.now();
  private shownAt = 0;

  readonly show = ({ states, transitions, waiting, depth }: Progress): void => {
    const seconds = (performance.now() - this.started) / 1000;
    const { isTTY, columns } = process.stderr;
    if (!isTTY && seconds - this.shownAt < LOG_INTERVAL_SECONDS) return;
    this.shownAt = seconds;
    const found = `${counted(states, 'state')} (${waiting} waiting), ${counted(transitions, 'transition')}`;
    const line = `${Math.round(seconds)} s: ${found}, depth ${depth}`;
    say(isTTY ? `\r\x1b[K${line.slice(0, (columns || 80) - 1)}` : `${line}\n`);
  };

  clear(): void {
    if (this.shownAt > 0 && process.stderr.isTTY) say('\r\x1b[K');
  }
}
