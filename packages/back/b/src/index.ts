import type { Writer } from '@viab/ir';
import { translate } from './machine.js';

export { translate, type Mapping } from './machine.js';

export const write: Writer = translate;
