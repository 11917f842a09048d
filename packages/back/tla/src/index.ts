import type { Writer } from '@viab/ir';
import { translate } from './translate.js';

export type { Check } from './module/specification.js';
export { translate, type Mapping } from './translate.js';

export const write: Writer = translate;
