export { Evaluator, type Signature } from './evaluator.js';
export { exploreReference, stateKey, type ReferenceGraph, type Violation } from './explore.js';
export { literal } from './literal.js';
export { Machine, type Transition } from './machine.js';
