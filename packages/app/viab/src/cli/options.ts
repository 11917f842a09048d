import { refuse } from '@viab/ir';
import type { Options } from 'yargs';
import { READ } from '../languages.js';
import type { LoadOptions } from '../load.js';
import type { Arguments } from './command.js';

export const badUsage = (message: string, help?: string): never => refuse('V010', message, undefined, help);

export const valued = (describe: string): Options => ({ type: 'string', requiresArg: true, describe });
export const flag = (describe: string): Options => ({ type: 'boolean', describe });

export const SHAPING = {
  from: valued(`The language, if not by extension: ${READ.map(({ name }) => name).join(', ')}`),
  config: valued("TLA+: the model's configuration [default: the module's own .cfg]"),
  path: valued('A folder to search for other files (repeatable)'),
  maxint: valued('MAXINT [default: 3]'),
  minint: valued('MININT [default: -1]'),
  'set-size': valued('B, Z: the size of a deferred set [default: 2]'),
  init: valued('Z: the initial schema'),
  D: valued('NAME=VALUE: a constant of B or TLA+, or a macro of Promela (repeatable)'),
  csp: { ...valued('A CSP controller'), hidden: true },
  process: { ...valued('The process to check'), hidden: true },
};

export const PROPERTIES = {
  'no-deadlock': flag('Allow states with no successor'),
  'no-invariant': flag('Leave out invariants'),
  'no-assertions': flag('Leave out assertions'),
  'no-goal': flag('Leave out the goal'),
  'no-temporal': flag('Leave out temporal properties'),
  property: valued('Of the temporal properties, keep only this one'),
  ltl: valued("An LTL formula, in place of the file's own (repeatable)"),
  ctl: valued("A CTL formula, in place of the file's own (repeatable)"),
  'weak-fairness': flag('Promela: assume that each process is weakly fair'),
  'non-progress': flag('Promela: look for cycles that pass no progress label'),
};

export const TLC_JAR = { 'tlc-jar': valued('The path of tla2tools.jar [default: $TLA2TOOLS_JAR]') };

export function texts(args: Arguments, name: string): string[] | undefined {
  return args[name] === undefined ? undefined : [args[name]].flat().map(String);
}

export function text(args: Arguments, name: string): string | undefined {
  const values = [...new Set(texts(args, name))];
  if (values.length > 1) badUsage(`--${name} is given twice, as ${values[0]} and as ${values[1]}`);
  if (values[0] === '') badUsage(`--${name} needs a value`);
  return values[0];
}

function integer(args: Arguments, name: string): bigint | undefined {
  const value = text(args, name);
  if (value === undefined) return undefined;
  return /^-?\d+$/.test(value) ? BigInt(value) : badUsage(`--${name} needs an integer, not \`${value}\``);
}

export function count(args: Arguments, name: string): number | undefined {
  const value = integer(args, name);
  if (value === undefined) return undefined;
  if (value > Number.MAX_SAFE_INTEGER) badUsage(`--${name} ${value} is too large`);
  return value > 0n ? Number(value) : badUsage(`--${name} must be at least 1, not ${value}`);
}

export function seconds(args: Arguments, name: string): number | undefined {
  const value = text(args, name);
  if (value === undefined) return undefined;
  const valid = /^\d*\.?\d+$/.test(value) && Number(value) > 0;
  return valid ? Number(value) : badUsage(`--${name} needs a number of seconds above 0, not \`${value}\``);
}

/** Refuses any of the options that is given; `circumstance` says when they have no effect. */
export function refuseIdle(args: Arguments, names: readonly string[], circumstance: string): void {
  const idle = names.find((name) => args[name] !== undefined);
  if (idle) refuse('V013', `--${idle} has no effect ${circumstance}`, undefined, 'leave it out');
}

function macro(definition: string): [string, string] {
  const [, name, value = '1'] = /^([A-Za-z_]\w*(?:\([\w\s,]*\))?)(?:=(.*))?$/s.exec(definition) ?? [];
  return name ? [name, value] : badUsage(`-D needs NAME or NAME=VALUE, not \`${definition}\``);
}

export function loadOptions(args: Arguments): LoadOptions {
  for (const name of ['csp', 'process']) {
    if (args[name] !== undefined)
      refuse('V012', `--${name} needs CSP, which this version of viab does not read`);
  }
  const [minInt, maxInt] = [integer(args, 'minint'), integer(args, 'maxint')];
  if (minInt !== undefined && minInt > 0n) badUsage(`--minint must not be above 0, but is ${minInt}`);
  if (maxInt !== undefined && maxInt < 0n) badUsage(`--maxint must not be below 0, but is ${maxInt}`);
  const macros = texts(args, 'D')?.map(macro);
  return {
    from: text(args, 'from'),
    config: text(args, 'config'),
    searchPath: texts(args, 'path'),
    maxInt,
    minInt,
    setSize: count(args, 'set-size'),
    init: text(args, 'init'),
    defines: macros && Object.fromEntries(macros),
    ltl: texts(args, 'ltl'),
    ctl: texts(args, 'ctl'),
    property: text(args, 'property'),
    weakFairness: args['weak-fairness'] === true,
    nonProgress: args['non-progress'] === true,
    selection: {
      deadlock: !args['no-deadlock'],
      invariant: !args['no-invariant'],
      assertions: !args['no-assertions'],
      goal: !args['no-goal'],
      temporal: !args['no-temporal'],
    },
  };
}
