export type { OperationShape } from './emit/operations.js';
export { strideOf } from './runtime/codec.js';
export { NONE, OutOfRoom, grown, rehashed, type Word } from './runtime/heap.js';
export { NarrowMemo } from './runtime/memo.js';
export { ALL_CHANGED, TransitionSystem, changeBit, type ClaimCheck } from './system.js';
