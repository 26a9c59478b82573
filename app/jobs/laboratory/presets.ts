import { EXAMPLES } from '../../examples/examples.ts';
import type { SubjectRequest } from '../open-deal.ts';

export interface Preset extends SubjectRequest {
  label: string;
  methods: string[];
  paths?: number[];
  repetitions?: number;
}

const deal = EXAMPLES['four-class'];

/** The papers use their sequences as they come. */
const plain = (sequence: string, ...constructions: string[]): string[] =>
  constructions.map((construction) => `${sequence}@randomise=none:${construction}`);

const WPC2 = 'weighted-pca@for=each';
/** The thesis's generators stop at 40 coordinates. */
const BRIDGES = [
  'random:forward',
  ...['sobol', 'niederreiter'].flatMap((name) => plain(`${name}@dims=40`, 'forward', 'bridge', 'weighted-bridge')),
];

/** An experiment, and the same in antithetic pairs. */
function paired(name: string, preset: Preset): Record<string, Preset> {
  const methods = preset.methods.map((method) => `${method}+antithetic`);
  return { [name]: preset, [`${name}-antithetic`]: { ...preset, label: `${preset.label}, with antithetics`, methods } };
}

const option = (label: string, problem: string): Preset => ({
  label: `Lord, Paskov and Vanderhoof: ${label}`,
  problem,
  methods: ['random:forward', ...plain('sobol', 'forward'), ...plain('faure', 'forward')],
});

/** The papers' experiments. Each runs on its paper's problem unless another is given. */
export const PRESETS: Record<string, Preset> = {
  ...paired('al-8.1', {
    label: 'Åkesson and Lehoczky 8.1: weighted components',
    deal,
    methods: ['random:forward', ...plain('sobol', 'pca', 'bridge', 'weighted-pca', WPC2)],
  }),
  ...paired('al-8.2', {
    label: 'Åkesson and Lehoczky 8.2: partial components',
    deal,
    methods: plain(
      'sobol',
      'pca',
      'partial-pca@components=8',
      'partial-pca',
      'weighted-pca',
      'weighted-partial-pca@components=8',
      'weighted-partial-pca',
      'subsequence@components=40',
    ),
  }),
  ...paired('al-8.3', {
    label: 'Åkesson and Lehoczky 8.3: quadratic approximations',
    deal,
    methods: [
      ...plain('sobol', 'pca', WPC2, 'quadratic@for=each', 'quadratic@for=each+importance@for=each'),
      'random:forward+importance@for=each+stratified@for=each',
    ],
  }),
  ...paired('al-8.4', {
    label: 'Åkesson and Lehoczky 8.4: generalised Faure',
    deal,
    methods: [
      'random:forward',
      ...['sobol', 'generalized-faure'].flatMap((name) => plain(name, 'forward', 'bridge', 'pca', 'weighted-pca')),
    ],
  }),
  morokoff: {
    label: 'Morokoff: ten methods on the Vasicek bond',
    problem: 'vasicek-bond',
    repetitions: 25,
    methods: [
      'random:forward',
      'random:forward+antithetic',
      ...plain('sobol', 'forward', 'forward+antithetic', 'bridge+antithetic'),
      'reordering:forward',
      'reordering:forward+antithetic',
      'reordering:bridge+antithetic',
      'random:forward+antithetic+taylor@components=360',
      ...plain('sobol', 'bridge+antithetic+taylor@components=360'),
    ],
  },
  'morokoff-reordering': {
    label: 'Morokoff: his own reordering, at powers of three',
    problem: 'vasicek-bond',
    repetitions: 25,
    paths: [81, 243, 729, 2187, 6561],
    methods: ['random:forward', ...plain('reordering', 'forward', 'bridge'), 'reordering:forward'],
  },
  ...paired('thesis', {
    label: 'The thesis: bridges on the nonlinear pool',
    problem: 'mbs-nonlinear',
    methods: BRIDGES,
  }),
  ...paired('thesis-linear', {
    label: 'The thesis: bridges on the nearly linear pool',
    problem: 'mbs-nearly-linear',
    methods: BRIDGES,
  }),
  lpv: {
    label: 'Lord, Paskov and Vanderhoof: ten classes, against antithetics',
    deal: EXAMPLES['ten-class'],
    methods: [
      ...plain('sobol', 'forward'),
      ...plain('halton', 'forward'),
      'random:forward',
      'random:forward+antithetic',
    ],
    paths: [256, 65_536],
    repetitions: 20,
  },
  'lpv-asian-4': option('an average of 4 prices', 'asian-option-4'),
  'lpv-asian-48': option('an average of 48 prices', 'asian-option'),
  'lpv-asian-52': option('an average of 52 prices', 'asian-option-52'),
  'lpv-three-assets': option('the geometric mean of three assets', 'three-asset-option'),
  'lpv-basket': option('a basket of oil and gas', 'basket-option'),
  'lpv-swaption': option('an option on a gas swap', 'gas-swaption'),
};
