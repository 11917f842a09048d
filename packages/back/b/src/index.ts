import { refuse, type Writer } from '@viab/ir';

export const write: Writer = () => refuse('V000', 'this language is not written yet');
