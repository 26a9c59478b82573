// What a program can see of a release: each command's flags, and the fields of its JSON.

/** Run in a folder that holds the release's examples and the tables below. */
export const COMMANDS = [
  'value four-class.deal.json --paths 64',
  'value vasicek-bond --paths 64',
  'risk pac-floater.deal.json --paths 64 --price PA=101',
  'cashflows pac-floater.deal.json --psa 150',
  'yield pac-floater.deal.json --psa 150 --price PA=101',
  'yield pac-floater.deal.json --cpr 8',
  'book book.csv --paths 64',
  'models pac-floater.deal.json --paths 64 --price PA=101',
  'scenarios pac-floater.deal.json --paths 2',
  'market pac-floater.deal.json',
  'curve curve.csv',
  'tape tape.csv',
  'calibrate pac-floater.deal.json --vols swaption-vols.csv',
  'futures long-bond-1999.futures.json --paths 64',
  'compare asian-option --methods random:forward,sobol:pca --paths 32,256 --repetitions 8',
  'explain --steps 16',
  'dimension asian-option --paths 32',
  'points --points 8',
  'methods',
];

export const TABLES = {
  'curve.csv': 'Date,1 Mo,6 Mo,1 Yr,5 Yr,10 Yr,30 Yr\n09/26/2025,4.2,3.8,3.7,3.8,4.2,4.8\n',
  'tape.csv':
    'Loan,Balance,Rate,Net Rate,Remaining Term,Age\n1,200000,6.5,6,350,10\n2,300000,7,6.5,340,20\n3,oops,7,6.5,340,20\n',
};

/** Each field as "path: type". A list's items share the path `[]`, and a null says nothing of the type. */
export function fieldsOf(value, path = '') {
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  const entries = Array.isArray(value)
    ? value.map((item) => ['[]', item])
    : Object.entries(value).map(([key, item]) => [`${path && '.'}${key}`, item]);
  return [...new Set(entries.flatMap(([step, item]) => fieldsOf(item, path + step)))];
}

export const flagsOf = (help) => help.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
