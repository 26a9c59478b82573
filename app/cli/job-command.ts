import { existsSync, realpathSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { InputError } from '../../engine/errors.ts';
import { PROBLEMS } from '../../engine/problems/problems.ts';
import { fileAt, type RunOptions, readDeal, readFutures, reportPdf, runJob } from '../api.ts';
import type { Deal } from '../deal/schema.ts';
import type { CurveRequest } from '../import/curve.ts';
import type { FileRef } from '../import/file.ts';
import type { Flag } from '../jobs/job.ts';
import { type AnyJob, type JobName, jobNamed, reportOf } from '../jobs/jobs.ts';
import { CURVE_TYPE_FLAG, curveSpecOf } from '../jobs/market/curve.ts';
import { DATE_ORDER_FLAG, RATE_UNITS_FLAG } from '../jobs/table-flags.ts';
import { formatJson } from '../json.ts';
import { writeAtomically } from '../node/files.ts';
import { reportCsv } from '../report/csv.ts';
import { PAPERS, type Paper } from '../report/paper.ts';
import { reportText } from '../report/terminal.ts';
import { clearProgress, interruption, say, showProgress } from './console.ts';
import { addFlags, fieldsOf, type Typed } from './flags.ts';

export const THREADS_FLAG: Flag = {
  usage: '--threads <n>',
  kind: 'number',
  help: 'worker threads (default: one for each core, up to 8)',
};
export const REDIS_VARIABLE = 'TRANCHET_REDIS_URL';

const CURVE_FLAGS: Flag[] = [
  { usage: '--curve <file>', kind: 'file', help: "a curve file as downloaded, in place of the deal's curve" },
  { usage: '--curve-date <date>', kind: 'text', field: 'date', help: 'the date to take from it (default: the newest)' },
  { usage: '--curve-sheet <name>', kind: 'text', field: 'sheet', help: 'the sheet to take from it' },
  CURVE_TYPE_FLAG,
  DATE_ORDER_FLAG,
  RATE_UNITS_FLAG,
];

const MORTGAGE_RATES_FLAG: Flag = {
  usage: '--mortgage-rates <file>',
  kind: 'file',
  help: "FRED's or Freddie Mac's download of the survey rate, for the agency model's history",
};

function takesMortgageRates({ takesCurve, argument }: AnyJob): boolean {
  return !!takesCurve && argument !== 'file';
}

const ARGUMENTS = {
  deal: ['deal', 'a deal file'],
  subject: ['deal|problem', `a deal file, or one of ${Object.keys(PROBLEMS).join(', ')}`],
  contract: ['file', 'a futures file'],
  file: ['file', 'a CSV, text or xlsx file'],
};

async function readArgument({ argument }: AnyJob, typed: string | undefined): Promise<Record<string, unknown>> {
  if (typed === undefined) return {};
  if (argument === 'file') return { file: await fileAt(typed) };
  if (argument === 'contract') return { contract: await readFutures(typed) };
  const isFile = !Object.hasOwn(PROBLEMS, typed) && (/[./\\]/.test(typed) || existsSync(typed));
  if (argument === 'deal' || isFile) return { deal: await readDeal(typed) };
  if (Object.hasOwn(PROBLEMS, typed)) return { problem: typed };
  throw new InputError(
    `"${typed}" is neither a file nor a built-in problem. The problems are ${Object.keys(PROBLEMS).join(', ')}.`,
  );
}

/** Puts the curve of `--curve` into the request, and gives the import's warnings. */
async function applyCurve(
  job: AnyJob,
  request: Record<string, unknown>,
  typed: Typed,
  options: RunOptions,
): Promise<string[]> {
  const { curve: file, ...rest } = job.takesCurve ? await fieldsOf(CURVE_FLAGS, typed) : {};
  if (!file && Object.keys(rest).length)
    throw new InputError('The flags for reading a curve need a curve file. Add --curve FILE.');
  if (!file) return [];
  if (!request.deal && job.argument !== 'file')
    throw new InputError('--curve needs a deal file. A built-in problem or a preset has its own rates.');
  const imported = await runJob('curve', { file, ...rest } as CurveRequest, options);
  if (request.deal) request.deal = { ...(request.deal as Deal), curve: curveSpecOf(imported) };
  else request.curve = curveSpecOf(imported);
  return imported.warnings;
}

/** Puts the history of `--mortgage-rates` into the deal, and today's rate unless the deal has one. */
async function applyMortgageRates(
  job: AnyJob,
  request: Record<string, unknown>,
  typed: Typed,
  options: RunOptions,
): Promise<string[]> {
  const { mortgageRates } = takesMortgageRates(job) ? await fieldsOf([MORTGAGE_RATES_FLAG], typed) : {};
  if (!mortgageRates) return [];
  const deal = request.deal as Deal | undefined;
  if (!deal)
    throw new InputError('--mortgage-rates needs a deal file. A built-in problem or a preset has its own rates.');
  const { prepayment, settlement } = deal;
  if (prepayment?.type !== 'agency')
    return [
      '--mortgage-rates was not used: only the agency prepayment model reads it, and the deal does not have that model.',
    ];
  const { mortgageRatePct, mortgageRateHistoryPct, warnings } = await runJob(
    'mortgage-rates',
    { file: mortgageRates as FileRef, settlement, mortgageRatePct: prepayment.mortgageRatePct as number | undefined },
    options,
  );
  request.deal = { ...deal, prepayment: { ...prepayment, mortgageRatePct, mortgageRateHistoryPct } };
  return warnings;
}

function refuseOverwriting(inputs: unknown[], outputs: unknown[]): void {
  const existing = (paths: unknown[]): string[] =>
    paths.filter((path) => typeof path === 'string' && existsSync(path)).map((path) => realpathSync(path as string));
  const clash = existing(outputs).find((path) => existing(inputs).includes(path));
  if (clash)
    throw new InputError(`The report would overwrite ${clash}, which is one of its inputs. Choose another name.`);
}

async function run(name: JobName, argument: string | undefined, typed: Typed): Promise<void> {
  const job = jobNamed(name);
  const { csv, pdf: pdfPath, output, ...others } = typed;
  refuseOverwriting([argument, ...Object.values(others)], [csv, pdfPath, output]);
  const redis = typed.local ? undefined : (typed.redis as string | undefined);
  const options: RunOptions = {
    ...(await fieldsOf([THREADS_FLAG], typed)),
    redis,
    signal: interruption(),
    onProgress: showProgress,
  };
  const request = { ...(await readArgument(job, argument)), ...(await fieldsOf(job.flags, typed)) };
  const notes = [
    ...(await applyCurve(job, request, typed, options)),
    ...(await applyMortgageRates(job, request, typed, options)),
  ];
  const result = await runJob(name, request as never, options);
  result.warnings.unshift(...notes);
  clearProgress();
  const report = typed.json && !typed.csv && !typed.pdf ? undefined : reportOf(name, request as never, result);
  const pdf = report && typed.pdf ? await reportPdf(report, typed.paper as Paper) : undefined;
  result.warnings.push(...(pdf?.warnings ?? []));
  process.stdout.write(
    report && !typed.json
      ? reportText(report, Math.max(60, process.stdout.columns || 200))
      : `${JSON.stringify(result)}\n`,
  );
  for (const warning of result.warnings) say(`Warning: ${warning}`);
  if (report && typed.csv) await writeAtomically(typed.csv as string, reportCsv(report));
  if (pdf) await writeAtomically(typed.pdf as string, pdf.bytes);
  if (output) await writeAtomically(output as string, `${formatJson(job.output?.of(result, request))}\n`);
  if (job.incomplete?.(result)) process.exitCode = 2;
}

export function examplesHelp(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  tranchet ${example}`).join('\n')}`;
}

export function addJobCommand(program: Command, name: JobName): void {
  const job = jobNamed(name);
  const command = program.command(name).description(job.summary);
  if (job.argument) {
    const [label, help] = ARGUMENTS[job.argument];
    command.argument(job.argumentIsOptional ? `[${label}]` : `<${label}>`, help);
  }
  addFlags(command, [
    ...job.flags,
    ...(job.takesCurve ? CURVE_FLAGS : []),
    ...(takesMortgageRates(job) ? [MORTGAGE_RATES_FLAG] : []),
    ...(job.simulates ? [THREADS_FLAG] : []),
  ]);
  if (job.simulates) {
    command
      .addOption(new Option('--redis <url>', "run on a cluster's workers").env(REDIS_VARIABLE))
      .option('--local', `run here, even if ${REDIS_VARIABLE} is set`);
  }
  if (job.output) command.option('--output <file>', job.output.help);
  command
    .option('--json', 'print one JSON object in place of the tables')
    .option('--csv <file>', 'write the report as CSV')
    .option('--pdf <file>', 'write the report as PDF')
    .addOption(new Option('--paper <size>', "the PDF's paper").choices(Object.keys(PAPERS)).default('letter'))
    .addHelpText('after', examplesHelp(job.examples))
    .action(() => run(name, command.args[0], command.opts()));
}
