import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';

/** Resolves once the stream has carried the text. */
export function seen(stream: NodeJS.ReadableStream, text: string) {
  let all = '';
  return new Promise<void>((resolve) =>
    stream.on('data', (chunk) => (all += chunk).includes(text) && resolve()),
  );
}

/** The command lines of the running processes that mention the text. */
export async function processesWith(text: string) {
  const { stdout } = await execa('ps', ['-A', '-ww', '-o', 'args=']);
  return stdout.split('\n').filter((line) => line.includes(text));
}

export async function until(condition: () => Promise<boolean>) {
  while (!(await condition())) await sleep(100);
}
