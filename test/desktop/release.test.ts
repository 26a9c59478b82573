// What release 1.1 left in the application's data folder. FOLDER stands for where the user's own files were.

import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { written } from '../support/files.ts';
import { ROOT } from '../support/tools.ts';
import { button, electronAt, field, goTo } from '../support/windows.ts';

test("release 1.1's crash draft and today's market come back", async (context) => {
  const { folder, launch } = await electronAt(context);
  cpSync(join(ROOT, 'test/fixtures/release-1.1/saved'), folder, { recursive: true });
  mkdirSync(join(folder, 'data'));
  for (const name of ['draft.json', 'settings.json']) {
    const text = readFileSync(join(folder, name), 'utf8');
    written(folder, `data/${name}`, text.replaceAll('FOLDER', folder.replaceAll('\\', '/')));
  }
  const { page, errors } = await launch();
  await page.getByText('Your unsaved changes were recovered').waitFor();
  expect(await field(page, 'WAC (%), line 1').inputValue()).toBe('eight');
  await goTo(page, 'Positions');
  expect(await field(page, 'Quote, position 2').inputValue()).toBe('97-08');
  await page.getByRole('row', { name: /^2 Total 3,000,000/ }).waitFor();
  await goTo(page, 'Bond');
  await button(page, 'A pool').click();
  await page.getByRole('button', { name: /^Today's market/ }).click();
  expect(await field(page, 'Flat rate (%)').inputValue()).toBe('3.875');
  expect(errors).toEqual([]);
});
