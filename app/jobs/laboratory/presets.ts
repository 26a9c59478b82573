import { EXAMPLES } from '../../examples/examples.ts';
import type { SubjectRequest } from '../open-deal.ts';

export interface Preset extends SubjectRequest {
  label: string;
  methods: string[];
  paths?: number[];
  repetitions?: number;
}

const deal = EXAMPLES['four-class'];
const sobol = (...constructions: string[]): string[] => constructions.map((construction) => `sobol:${construction}`);
const HEURISTIC = 'weighted-pca@weights=heuristic';

/** The papers' experiments. Each runs on its paper's problem unless another is given. */
export const PRESETS: Record<string, Preset> = {
  'al-8.1': {
    label: 'Åkesson and Lehoczky 8.1: weighted components',
    deal,
    methods: ['random:forward', ...sobol('pca', 'bridge', 'weighted-pca', HEURISTIC)],
  },
  'al-8.1-antithetic': {
    label: 'Åkesson and Lehoczky 8.1, with antithetics',
    deal,
    methods: ['random:forward', ...sobol('pca', 'bridge', 'weighted-pca', HEURISTIC)].map(
      (method) => `${method}+antithetic`,
    ),
  },
  'al-8.2': {
    label: 'Åkesson and Lehoczky 8.2: partial components',
    deal,
    methods: sobol(
      'pca',
      'partial-pca@components=8',
      'partial-pca',
      'weighted-pca',
      'weighted-partial-pca@components=8',
      'weighted-partial-pca',
    ),
  },
  'al-8.3': {
    label: 'Åkesson and Lehoczky 8.3: quadratic approximations',
    deal,
    methods: [
      ...sobol('pca', HEURISTIC, 'quadratic'),
      'random:quadratic+importance+stratified',
      'sobol:quadratic+importance',
    ],
  },
  'al-8.4': {
    label: 'Åkesson and Lehoczky 8.4: generalised Faure',
    deal,
    methods: [
      'random:forward',
      ...['forward', 'bridge', 'pca', 'weighted-pca'].flatMap((construction) => [
        `sobol:${construction}`,
        `generalized-faure:${construction}`,
      ]),
    ],
  },
  morokoff: {
    label: 'Morokoff: ten methods on the Vasicek bond',
    problem: 'vasicek-bond',
    repetitions: 25,
    methods: [
      'random:forward',
      'sobol:forward',
      'random:forward+antithetic',
      'sobol:forward+antithetic',
      'sobol:bridge+antithetic',
      'reordering:forward',
      'reordering:forward+antithetic',
      'reordering:bridge+antithetic',
      'random:forward+antithetic+taylor@components=360',
      'sobol:bridge+antithetic+taylor@components=360',
    ],
  },
  thesis: {
    label: 'The thesis: plain and weighted bridges',
    problem: 'mbs-nonlinear',
    methods: [
      'random:forward',
      ...['forward', 'bridge', 'weighted-bridge', 'weighted-bridge@lambda=auto'].map(
        (construction) => `niederreiter:${construction}`,
      ),
    ],
  },
  lpv: {
    label: 'Lord, Paskov and Vanderhoof: running estimates',
    deal: EXAMPLES['ten-class'],
    methods: ['sobol:forward', 'halton:forward', 'random:forward'],
    paths: [256, 65_536],
    repetitions: 5,
  },
};
