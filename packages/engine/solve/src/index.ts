export type * from './contract.js';
export { warmUp } from './sat/choice.js';
export { solve, toDimacs } from './solve.js';
