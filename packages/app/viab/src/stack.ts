import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInThisContext } from 'node:vm';

const V8_DEFAULT_KB = 984;
const MOST_KB = 256 * 1024;
/** Left to native code, which V8's limit does not count. */
const RESERVE_KB = 1024;

/** The stack that the system gives the main thread; 0 where that is unknown. */
function systemStackKb(): number {
  if (process.platform === 'darwin') return 8176;
  try {
    const [, limit] = /^Max stack size\s+(\w+)/m.exec(readFileSync('/proc/self/limits', 'latin1')) ?? [];
    return limit === 'unlimited' ? 8192 : Math.floor(Number(limit ?? 0) / 1024);
  } catch {
    return 0;
  }
}

/** Lets V8 use the whole stack. Allowing it more would turn an overflow from an exception into a crash. */
export function widenStack(): void {
  const size = Math.min(systemStackKb() - RESERVE_KB, MOST_KB);
  if (size <= V8_DEFAULT_KB) return;
  setFlagsFromString(`--stack-size=${size}`);
  runInThisContext('');
}
