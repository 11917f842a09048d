// grammars/X/*.g4 become parsers in packages/front/X/src/generated, and templates/X/*.hbs become
// packages/back/X/src/generated/templates.ts. A folder whose inputs are unchanged is skipped.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';

const read = (path) => readFileSync(path, 'utf8');

function generateParsers(grammars, out) {
  const tool = resolve(
    'node_modules/antlr-ng',
    JSON.parse(read('node_modules/antlr-ng/package.json')).bin['antlr-ng'],
  );
  // A parser grammar reads the token file that its lexer grammar writes.
  const lexersFirst = grammars.toSorted((a, b) => b.endsWith('Lexer.g4') - a.endsWith('Lexer.g4'));
  const options = ['-Dlanguage=TypeScript', '--exact-output-dir', '--generate-listener', 'false'];
  execFileSync(process.execPath, [tool, ...options, '--lib', out, '-o', out, '--', ...lexersFirst], {
    stdio: 'inherit',
  });
  for (const name of readdirSync(out).filter((file) => file.endsWith('.ts'))) {
    writeFileSync(join(out, name), `// @ts-nocheck\n${read(join(out, name))}`);
  }
}

async function generateTemplates(templates, out) {
  const { default: handlebars } = await import('handlebars');
  const rows = templates.map((path) => {
    const code = handlebars.precompile(read(path), { noEscape: true, strict: true });
    return `  ${JSON.stringify(basename(path, '.hbs'))}: template(${code}),`;
  });
  const head = [
    '// @ts-nocheck',
    "import handlebars from 'handlebars/runtime.js';",
    'const template = (code): ((context: object) => string) => handlebars.template(code);',
  ];
  writeFileSync(
    join(out, 'templates.ts'),
    [...head, 'export const templates = {', ...rows, '};\n'].join('\n'),
  );
}

async function refresh(root, extension, group, generate) {
  for (const name of existsSync(root) ? readdirSync(root) : []) {
    const files = readdirSync(join(root, name)).filter((file) => file.endsWith(extension));
    const inputs = files.sort().map((file) => resolve(root, name, file));
    const out = resolve('packages', group, name, 'src/generated');
    const stamp = join(out, 'inputs.sha256');
    const contents = [...inputs, 'scripts/generate.mjs'].map(read);
    const digest = createHash('sha256')
      .update(JSON.stringify([files, contents]))
      .digest('hex');
    if (existsSync(stamp) && read(stamp) === digest) continue;
    rmSync(out, { recursive: true, force: true });
    mkdirSync(out, { recursive: true });
    await generate(inputs, out);
    writeFileSync(stamp, digest);
  }
}

await refresh('grammars', '.g4', 'front', generateParsers);
await refresh('templates', '.hbs', 'back', generateTemplates);
