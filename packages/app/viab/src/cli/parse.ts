import yargs, { type Argv } from 'yargs';
import type { Arguments, Command } from './command.js';
import { COMMANDS } from './commands.js';
import { badUsage } from './options.js';

/** The build puts in the version from package.json. */
declare const VIAB_VERSION: string;

export type Request = { readonly command: Command; readonly args: Arguments } | { readonly help: string };

/** yargs' messages, in the style of viab's own. */
const WORDING = {
  'Did you mean %s?': 'there is no such command; did you mean `%s`?',
  'Not enough arguments following: %s': '--%s needs a value',
  'Unknown argument: %s': { one: 'unknown argument: %s', other: 'unknown arguments: %s' },
  'Not enough non-option arguments: got %s, need at least %s': {
    one: 'a file is missing: %s given, %s needed',
    other: 'a file is missing: %s given, %s needed',
  },
} as unknown as Record<string, string>;

function declare(parser: Argv, { positionals = {}, options = {} }: Command): void {
  for (const [name, describe] of Object.entries(positionals))
    parser.positional(name, { describe, type: 'string' });
  for (const [heading, group] of Object.entries(options))
    parser.options(group).group(Object.keys(group), heading);
}

/** `-DNAME=VALUE`, as C compilers and Spin take it, is `-D NAME=VALUE`. */
const detachMacro = (word: string): string[] => (/^-D[A-Za-z_]/.test(word) ? ['-D', word.slice(2)] : [word]);

/** yargs reads `--flag=yes` as false, and passes over what follows `--`. */
function refuseLeftovers(args: Arguments): void {
  const negated = Object.keys(args).find((name) => args[name] === false);
  if (negated) badUsage(`--${negated} takes no value`);
  const [, extra] = args._ as string[];
  if (extra !== undefined) badUsage(`unexpected argument: ${extra}`);
}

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
    .updateStrings(WORDING)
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
  if (request && 'args' in request) refuseLeftovers(request.args);
  return request ?? { help };
}
