export { checkWithTlc } from './check.js';
export { surveyTools, type ToolStatus } from './doctor.js';
export { ToolFailure, findJar, findJava } from './locate.js';
export { resultOf } from './result.js';
export { runTlc, type TlcOptions } from './run.js';
