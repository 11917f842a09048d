export * from './antlr.js';
export * from './files.js';
export * from './precedence.js';
