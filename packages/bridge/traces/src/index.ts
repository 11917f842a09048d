export { readTlcText } from './formats/tlc-text.js';
export { readTrace } from './read.js';
export type { Recording } from './recording.js';
export { replayTrace, type Replay } from './replay.js';
export type { Subject } from './subject.js';
export { writeTrace, type TraceFormat } from './write.js';
