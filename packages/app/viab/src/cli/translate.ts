import { join } from 'node:path';
import { load } from '../load.js';
import { writerFor } from '../targets.js';
import type { Command } from './command.js';
import { PROPERTIES, SHAPING, badUsage, flag, loadOptions, refuseIdle, text, valued } from './options.js';

export const translate: Command = {
  usage: 'translate <file>',
  summary: 'Write a model in another language',
  positionals: { file: 'The model' },
  options: {
    'Output:': {
      to: valued('The target language: b or tla'),
      out: valued('The folder to write into [default: standard output, for one file]'),
      force: flag('Overwrite files that viab did not write, or that were edited since'),
    },
    'Model:': SHAPING,
    'Properties:': PROPERTIES,
  },
  async run(args) {
    const target = text(args, 'to') ?? badUsage('translate needs a target', 'add --to b or --to tla');
    const out = text(args, 'out');
    if (out === undefined) refuseIdle(args, ['force'], 'without --out');
    await writerFor(target);
    const reading = await load(String(args.file), loadOptions(args));
    const translation = await (await import('../translate.js')).translate(reading, target);
    const diagnostics = [...reading.diagnostics, ...translation.diagnostics];
    const { files, entries } = translation;
    const names = files.map((file) => file.name);
    if (out === undefined) {
      if (files.length > 1)
        badUsage(`the translation is several files: ${names.join(', ')}`, 'add --out DIR');
      const report = { verdict: 'ok', files: [], entries: [], text: files[0].text, diagnostics } as const;
      return { report, text: () => report.text };
    }
    const written = files.map((file) => ({ path: join(out, file.name), text: file.text }));
    (await import('../output.js')).writeFiles(written, args.force === true);
    return {
      report: { verdict: 'ok', files: names, entries, diagnostics },
      text: () => written.map(({ path }) => `wrote ${path}\n`).join(''),
    };
  },
};
