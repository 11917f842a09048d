export type * from './contract.js';
export { explore } from './explore.js';
export { Interrupted, interruptibly } from './interrupt.js';
export { simulate } from './simulate.js';
export { IntList } from './store.js';
