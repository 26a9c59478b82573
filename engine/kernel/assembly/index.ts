export { lookUp, rollBack } from './grid';
export { accumulate, affine, combine, discounts, dot, exponentials, lowest, multiply } from './linear';
export { months } from './months';
export { normals } from './normals';
export { binaryPoints, randomPoints } from './points';
export { refinancing } from './pool';
export { textbookPool } from './problems';
