import { refuse, type Reader } from '@viab/ir';

export const read: Reader = () => refuse('V000', 'the Z front end is not built yet');
