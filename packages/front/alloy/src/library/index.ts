// The modules under util/, with the names and meanings that Alloy's own have.
import { BOOLEAN, INTEGER, NATURAL, ORDERING, TIME } from './numbers.js';
import { GRAPH, RELATION, TERNARY } from './relations.js';
import { SEQREL, SEQUENCE, SEQUNIV } from './sequences.js';

export const LIBRARY: ReadonlyMap<string, string> = new Map([
  ['util/boolean', BOOLEAN],
  ['util/graph', GRAPH],
  ['util/integer', INTEGER],
  ['util/natural', NATURAL],
  ['util/ordering', ORDERING],
  ['util/relation', RELATION],
  ['util/seqrel', SEQREL],
  ['util/sequence', SEQUENCE],
  ['util/sequniv', SEQUNIV],
  ['util/ternary', TERNARY],
  ['util/time', TIME],
]);
