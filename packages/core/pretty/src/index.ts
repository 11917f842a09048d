export * from './doc.js';
export { Namer, type Spelling } from './namer.js';
export { provenance } from './provenance.js';
export { render } from './render.js';
