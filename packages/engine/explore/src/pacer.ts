const PERIOD_MS = 1000;
const LONGEST_STRIDE = 1024;

/** Says about once a second that a report is due. It reads the clock less often when it is asked more often. */
export class Pacer {
  private stride = 1;
  private countdown = 1;
  private lastRead = performance.now();
  private lastDue = this.lastRead;

  isDue(): boolean {
    if (--this.countdown > 0) return false;
    const now = performance.now();
    this.countdown = this.stride =
      now - this.lastRead < PERIOD_MS / 50 ? Math.min(2 * this.stride, LONGEST_STRIDE) : 1;
    this.lastRead = now;
    if (now - this.lastDue < PERIOD_MS) return false;
    this.lastDue = now;
    return true;
  }
}
