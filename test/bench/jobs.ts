// Whole jobs on two threads, timed from the start of the process unless they say otherwise.
import { EXAMPLES } from '../../app/examples/examples.ts';
import { runJob } from '../../app/jobs/jobs.ts';
import { addDays } from '../../engine/market/dates.ts';
import { range } from '../../engine/numerics/arrays.ts';
import { written } from '../support/files.ts';
import { uniforms } from '../support/random.ts';
import { command, figure, median, note, seconds, show } from './measure.ts';

const FANNIE = EXAMPLES['fannie-2006-18'];

export async function analytics() {
  const times = [];
  // A new settlement date each time keeps the compiled structure from being reused.
  for (const day of range(9))
    times.push(await seconds(() => runJob('yield', { deal: { ...FANNIE, settlement: `2006-02-1${day}` } }, {})));
  show('Nine-speed yield table for Fannie Mae 2006-18, in a running process', 1000 * median(times), 'ms', {
    atMost: 50,
  });
  note('The same, the first time', `${figure(1000 * times[0])} ms`);
}

export function laboratory() {
  show(
    'The five methods of section 8.1, 50 repetitions to 16,384 paths',
    command('compare', '--preset', 'al-8.1', '--threads', 2).wall,
    's',
    { atMost: 60 },
  );
}

export function files(folder) {
  const random = uniforms(1);
  const filler = (text) =>
    range(105)
      .map((i) => (i % 4 ? '' : text))
      .join('|');
  const tapeOf = (loans) => {
    const rows = range(loans).map(
      (i) =>
        `U${1e10 + i}|${(5e5 * random()).toFixed(2)}|${(3 + 4 * random()).toFixed(3)}|2.500|${1 + Math.floor(360 * random())}|${Math.floor(120 * random())}|Fixed|${filler('Available')}`,
    );
    const headings = `Loan Identifier|Current Investor Loan UPB|Current Interest Rate|Current Net Interest Rate|Remaining Months to Maturity|Loan Age|Amortization Type|${filler('Filler')}`;
    return command('tape', written(folder, 'tape.txt', [headings, ...rows].join('\n')));
  };
  const [small, large] = [tapeOf(25_000), tapeOf(250_000)];
  show('A tape of 250,000 loans and 112 columns', large.wall, 's', { atMost: 10 });
  show('Its peak memory', large.megabytes, 'MB', { atMost: 500 });
  show('Ten times the loans', large.wall / small.wall, '× time', { atMost: 11 });
  const tenors = [
    '1 Mo',
    '2 Mo',
    '3 Mo',
    '4 Mo',
    '6 Mo',
    '1 Yr',
    '2 Yr',
    '3 Yr',
    '5 Yr',
    '7 Yr',
    '10 Yr',
    '20 Yr',
    '30 Yr',
  ];
  const days = range(35 * 365)
    .map((i) => addDays('1990-01-01', i))
    .filter((date) => new Date(date).getUTCDay() % 6);
  const history = days.map((date) =>
    [date.replace(/(\d+)-(\d+)-(\d+)/, '$2/$3/$1'), ...tenors.map(() => (4 + random() / 10).toFixed(2))].join(),
  );
  show(
    'A daily curve history of 35 years',
    command('curve', written(folder, 'history.csv', [`Date,${tenors}`, ...history].join('\n'))).wall,
    's',
    { atMost: 1 },
  );
}
