export { check } from './check.js';
export { violatedOn } from './run.js';
