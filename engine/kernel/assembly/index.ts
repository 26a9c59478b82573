export { lookUp, rollBack } from './grid';
export { affine, combine, dot, exponentials, lowest, multiply } from './linear';
export { normals } from './normals';
export { binaryPoints, randomPoints } from './points';
export { amortise, refinancing, spread, survival } from './pool';
export { textbookPool } from './problems';
export { discountMonth, waterfall } from './waterfall';
