export type * from './contract.js';
export { solveEach, type Outcome } from './batch.js';
export { solve, toDimacs } from './solve.js';
