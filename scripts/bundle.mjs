// Builds the program in dist/. With --library, also the library entry and its types.
import { createRequire } from 'node:module';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';

const SOURCE = 'packages/app/viab/src';
const common = {
  bundle: true,
  external: ['z3-solver'],
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
};

/** Compiles every function now, where V8 would otherwise cache only the outermost. */
function bytecodeOf(path) {
  setFlagsFromString('--no-lazy');
  const script = new Script(readFileSync(path, 'utf8'), { filename: path });
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

async function buildProgram() {
  await build({ ...common, entryPoints: [`${SOURCE}/launcher.ts`], outfile: 'dist/viab.js', format: 'cjs' });
  // One script, in which each `import()` only runs the code of its module.
  await build({
    ...common,
    entryPoints: [`${SOURCE}/main.ts`],
    outfile: 'dist/main.js',
    format: 'cjs',
    define: { VIAB_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
    supported: { 'dynamic-import': false },
    // The ES module build of yargs breaks lines in the middle of words.
    alias: { yargs: createRequire(import.meta.url).resolve('yargs/yargs') },
    banner: { js: "(function (require, __dirname) {\n'use strict';" },
    footer: { js: '})' },
  });
  writeFileSync('dist/main.cache', bytecodeOf('dist/main.js'));
  writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/viab.js', 0o755);
}

async function buildLibrary() {
  await build({
    ...common,
    entryPoints: [`${SOURCE}/index.ts`],
    outfile: 'dist/index.mjs',
    format: 'esm',
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  });
  const { default: ts } = await import('typescript');
  for (const name of ['index', 'api']) {
    const { outputText, diagnostics } = ts.transpileDeclaration(
      readFileSync(`${SOURCE}/${name}.ts`, 'utf8'),
      {},
    );
    if (diagnostics.length > 0) throw new Error(`${name}.ts: ${diagnostics[0].messageText}`);
    writeFileSync(`dist/${name}.d.mts`, outputText.replaceAll('./api.js', './api.mjs'));
  }
}

rmSync('dist', { recursive: true, force: true });
await buildProgram();
if (process.argv.includes('--library')) await buildLibrary();
