export const PREPAYMENT_JOBS = {};
