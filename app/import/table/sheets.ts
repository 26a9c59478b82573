// Looks through a workbook's sheets for the table that an importer wants.

import { InputError } from '../../../engine/errors.ts';
import { Ambiguity, NoTable } from './question.ts';
import { type Reading, type TableRequest, workbookIn } from './table.ts';
import type { Workbook } from './workbook.ts';

export type Importer<Request, Result> = (request: Request, reading: Reading) => Promise<Result>;

function headingsAsked(error: unknown): number {
  return error instanceof Ambiguity ? (error.question.headings?.length ?? 0) : 0;
}

function inNoSheet(misses: { sheet: string; error: InputError }[]): InputError {
  const causes = [...new Set(misses.map(({ error }) => error.message))].slice(0, 5).map((message) => {
    const sheets = misses.filter(({ error }) => error.message === message).map(({ sheet }) => `"${sheet}"`);
    return `${sheets.join(', ')}: ${message}`;
  });
  // The widest sheet's columns can still be mapped by hand.
  const { error } = misses.reduce((a, b) => (headingsAsked(b.error) > headingsAsked(a.error) ? b : a));
  error.message = `None of the sheets has the table: ${misses.map(({ sheet }) => sheet).join(', ')}.\n${causes.join('\n')}`;
  return error;
}

function uncalculatedIn({ uncalculated }: Workbook): string {
  return ` Cell ${uncalculated[0]} has a formula that was never calculated. Open the workbook in a spreadsheet, recalculate it and save it.`;
}

/** Only a sheet that lacks the table is passed over. One that has it, with a fault, is refused. */
export function fromAnySheet<Request extends TableRequest, Result extends { warnings: string[] }>(
  read: Importer<Request, Result>,
): Importer<Request, Result> {
  return async (request, reading) => {
    const workbook = await workbookIn(request.file, reading);
    try {
      return await fromWorkbook(request, reading, workbook);
    } catch (error) {
      if (error instanceof InputError && workbook?.uncalculated.length) error.message += uncalculatedIn(workbook);
      throw error;
    }
  };

  async function fromWorkbook(request: Request, reading: Reading, workbook: Workbook | undefined): Promise<Result> {
    if (!workbook || workbook.sheets.length === 1 || request.sheet !== undefined)
      return read(request, { ...reading, workbook });
    const misses = [];
    const all = `The workbook's sheets are ${workbook.sheets.join(', ')}.`;
    for (const sheet of workbook.sheets) {
      try {
        const result = await read({ ...request, sheet }, { ...reading, workbook });
        return { ...result, warnings: [`The sheet "${sheet}" was read. ${all}`, ...result.warnings] };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (error instanceof NoTable || headingsAsked(error)) misses.push({ sheet, error });
        else throw Object.assign(error, { message: `Sheet "${sheet}": ${error.message} ${all}` });
      }
    }
    throw inNoSheet(misses);
  }
}
