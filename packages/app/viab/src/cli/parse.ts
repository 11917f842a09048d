import yargs, { type Argv } from 'yargs';
import type { Arguments, Command } from './command.js';
import { COMMANDS } from './commands.js';
import { badUsage } from './options.js';

/** The build puts in the version from package.json. */
declare const VIAB_VERSION: string;

export type Request = { readonly command: Command; readonly args: Arguments } | { readonly help: string };

function declare(parser: Argv, { positionals = {}, options = {} }: Command): void {
  for (const [name, describe] of Object.entries(positionals))
    parser.positional(name, { describe, type: 'string' });
  for (const [heading, group] of Object.entries(options))
    parser.options(group).group(Object.keys(group), heading);
}

/** `-DNAME=VALUE`, as C compilers and Spin take it, is `-D NAME=VALUE`. */
const detachMacro = (word: string): string[] => (/^-D[A-Za-z_]/.test(word) ? ['-D', word.slice(2)] : [word]);

export function parse(words: readonly string[]): Request {
  let request: Request | undefined;
  // yargs lays out its help on every run, and wrapping it is the slow part.
  const wantsHelp = words.some((word) => ['--help', '-h', 'help'].includes(word));
  const parser = yargs()
    .scriptName('viab')
    .usage('$0 <command> [options]\n\nRead, check and translate formal specifications.')
    .parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
    })
    .locale('en')
    .wrap(wantsHelp ? Math.min(process.stdout.columns || 110, 110) : null)
    .option('json', { type: 'boolean', describe: 'Print one JSON object on standard output' })
    .version(VIAB_VERSION)
    .alias('help', 'h')
    .completion('completion', 'Print a completion script for bash or zsh')
    .demandCommand(1, 'no command is given')
    .recommendCommands()
    .strict()
    .fail((message, cause) => badUsage(message ?? cause.message, 'see viab --help, or viab COMMAND --help'));
  for (const command of COMMANDS) {
    parser.command({
      command: command.usage,
      describe: command.summary || false,
      builder: (inner) => (declare(inner, command), inner),
      handler: (args) => void (request = { command, args }),
    });
  }
  let help = '';
  parser.parseSync(words.flatMap(detachMacro), {}, (_error, _args, output) => void (help = output));
  return request ?? { help };
}
