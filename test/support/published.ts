import { normalCdf } from '../../engine/numerics/distributions.ts';

/** Åkesson and Lehoczky (2000), Table 4. */
export const TABLE_4 = {
  A: 197635671.9,
  B: 36914749.2,
  C: 100176674,
  D: 78911907,
  'collateral-io': 155950610,
  'collateral-po': 257688400,
  collateral: 413639002,
};

/** The thesis's two pools, computed separately. Each is good to 0.00001. */
export const THESIS_POOLS = { 'mbs-nearly-linear': 131.787028, 'mbs-nonlinear': 130.71238 };

/** A call on a zero-coupon bond under Hull-White or G2++, in the Black form that Brigo and Mercurio give. */
export function gaussianBondCall({ meanReversion, volatilityPct, correlation }, curve, expiry, maturity, strike) {
  const [a, sigma] = [[meanReversion].flat(), [volatilityPct].flat().map((pct) => pct / 100)];
  const B = (rate, t) => (1 - Math.exp(-rate * t)) / rate;
  const terms = a.flatMap((p, f) =>
    a.map(
      (q, g) =>
        sigma[f] *
        sigma[g] *
        (f === g ? 1 : correlation) *
        B(p, maturity - expiry) *
        B(q, maturity - expiry) *
        B(p + q, expiry),
    ),
  );
  const spread = Math.sqrt(terms.reduce((x, y) => x + y));
  const [bond, cost] = [Math.exp(curve(maturity)), strike * Math.exp(curve(expiry))];
  const d = Math.log(bond / cost) / spread + spread / 2;
  return bond * normalCdf(d) - cost * normalCdf(d - spread);
}
