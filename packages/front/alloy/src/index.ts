import { refuse, type Reader } from '@viab/ir';

export const read: Reader = () => refuse('V000', 'this language is not read yet');
