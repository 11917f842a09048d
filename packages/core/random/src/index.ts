export { Dice } from './dice.js';
export { randomFormula, randomModel, type RandomOptions } from './model.js';
export { shrink } from './shrink.js';
