import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const { paths } = JSON.parse(readFileSync('tsconfig.base.json', 'utf8')).compilerOptions;

export default defineConfig({
  resolve: {
    alias: Object.fromEntries(Object.entries(paths).map(([name, [path]]) => [name, resolve(path)])),
  },
  test: { include: ['packages/**/*.test.ts', 'test/**/*.test.ts'], testTimeout: 120_000, isolate: false },
});
