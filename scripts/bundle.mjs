// Builds the program in dist/. With --library, also the library entry and its types.
import { createRequire } from 'node:module';
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build, transform } from 'esbuild';

const SOURCE = 'packages/app/viab/src';
/** On loading, antlr4ng builds a lexer for XPath queries. viab makes none, and that took a tenth of a short run. */
const withoutXPathLexer = {
  name: 'without-xpath-lexer',
  setup: (bundler) =>
    bundler.onLoad({ filter: /antlr4ng[\\/]dist[\\/]index\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('_XPathLexer._ATN.decisionToState.map', '[].map'),
    })),
};

const common = {
  bundle: true,
  plugins: [withoutXPathLexer],
  external: ['z3-solver'],
  platform: 'node',
  target: 'node20',
  logLevel: 'warning',
};

/** Compiles every function now, where V8 would otherwise cache only the outermost. */
function bytecodeOf(code, filename) {
  setFlagsFromString('--no-lazy');
  const script = new Script(code, { filename });
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** Node 20 caches no bytecode for modules, so each part becomes a script that the launcher loads. */
async function writePart({ path, text }) {
  const { code } = await transform(text, { format: 'cjs', supported: { 'dynamic-import': false } });
  const script = `(function (module, require, __dirname) {\n'use strict';\n${code}})`;
  writeFileSync(path, script);
  writeFileSync(`${path}.cache`, bytecodeOf(script, path));
}

async function buildProgram() {
  await build({ ...common, entryPoints: [`${SOURCE}/launcher.ts`], outfile: 'dist/viab.js', format: 'cjs' });
  chmodSync('dist/viab.js', 0o755);
  writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
  const { outputFiles } = await build({
    ...common,
    entryPoints: [`${SOURCE}/main.ts`],
    outdir: 'dist/parts',
    format: 'esm',
    splitting: true,
    write: false,
    define: { VIAB_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
    // The ES module build of yargs breaks lines in the middle of words.
    alias: { yargs: createRequire(import.meta.url).resolve('yargs/yargs') },
  });
  mkdirSync('dist/parts');
  await Promise.all(outputFiles.map(writePart));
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
