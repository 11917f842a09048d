/**
 * Classical B, in ProB's dialect. The phases:
 * - `parse/` turns each file into a syntax tree;
 * - `resolve/` loads the machines that it names, makes their instances, and says what each can see;
 * - `lower/` checks every phrase, with the inference of `types/`, and then builds the one flat model;
 * - `view` shows states and steps.
 */
import type { Reader } from '@viab/ir';
import { readSource } from '@viab/syntax';
import { readMachine } from './read.js';

export { readExpression } from './expression.js';
export { readMachine } from './read.js';
export { bView } from './view.js';

export const read: Reader = (path, options) => readMachine(readSource(path), options);
