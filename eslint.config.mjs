import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import ts from 'typescript-eslint';

const mayImport = {
  core: ['core'],
  front: ['core', 'front'],
  back: ['core', 'back'],
  engine: ['core', 'engine'],
  bridge: ['core', 'back', 'engine', 'bridge'],
  app: ['core', 'front', 'back', 'engine', 'bridge', 'app'],
};

const depConstraints = Object.entries(mayImport).map(([group, allowed]) => ({
  sourceTag: `group:${group}`,
  onlyDependOnLibsWithTags: allowed.map((name) => `group:${name}`),
}));

export default ts.config(
  { ignores: ['**/generated', 'dist', '.nx'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['**/*.mjs'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', performance: 'readonly' } },
  },
  {
    files: ['packages/**/*.ts'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        { depConstraints, checkDynamicDependenciesExceptions: ['@viab/.*'] },
      ],
    },
  },
  {
    files: ['packages/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
);
