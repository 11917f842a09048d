import { refuse } from '@viab/ir';
import { roundtrip } from '../roundtrip/command.js';
import { solve } from '../solve/command.js';
import { check } from './check.js';
import type { Command } from './command.js';
import { doctor } from './doctor.js';
import { lint } from './lint.js';
import { SHAPING } from './options.js';
import { replay } from './replay.js';
import { translate } from './translate.js';

/** Recognised, so that it is refused for the right reason; with no summary, the help leaves it out. */
const po: Command = {
  usage: 'po <file>',
  summary: '',
  options: { 'Model:': SHAPING },
  run: () => refuse('V012', 'this version of viab does not generate proof obligations'),
};

export const COMMANDS: readonly Command[] = [lint, check, translate, replay, roundtrip, solve, doctor, po];
