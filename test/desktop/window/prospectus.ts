import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { SMALL_PROSPECTUS, written } from '../../support/files.ts';
import { pdfOf } from '../../support/pdf.ts';
import { test } from '../../support/shared-window.ts';
import { button, drop, field, fixPaths, goTo, untilCurrent } from '../../support/windows.ts';

test('a PDF becomes a priced class in four actions, and what was not read is mended by hand', async ({
  window,
  folder,
}) => {
  const { page } = window;
  const shelved = () => JSON.parse(readFileSync(join(window.data, 'Library/Freddie-Mac-REMIC-9001.deal.json'), 'utf8'));

  await drop(page, 'small.pdf', pdfOf(SMALL_PROSPECTUS));
  await field(page, 'Tie-out').filter({ hasText: '9 of 9 printed cells tie. Nothing was left unread.' }).waitFor();
  expect(await field(page, 'Page 1').locator('mark').allTextContents()).toContainEqual(
    expect.stringContaining('Series 9001'),
  );
  await button(page, 'Open the deal').click();
  await page.getByText(/is in the library/).waitFor();
  await field(page, 'Class or CUSIP').fill('PB');
  await field(page, 'Price').fill('99-16');
  await page.getByText('3137HZZB0').first().waitFor();
  await untilCurrent(page);
  expect(Number(await field(page, 'Yield (%)').inputValue())).toBeCloseTo(5.1, 1);
  expect(shelved()).toMatchObject({ format: 2, settlement: '2025-05-30' });

  const garbled = written(
    folder,
    'garbled.pdf',
    pdfOf(SMALL_PROSPECTUS.replace('To C, until retired', 'To C, up to a point')),
  );
  await window.open(garbled, () => window.menu('importProspectus'));
  await field(page, 'Page 2').locator('mark', { hasText: 'up to a point' }).waitFor();
  await button(page, 'Open the deal').click();
  await button(page.getByRole('dialog', { name: 'Replace the deal in the library?' }), 'Cancel').click();
  await page.locator('summary', { hasText: 'The deal leaves out Group 1' }).waitFor();
  expect(shelved().unread).toBeUndefined();

  await window.open(garbled, () => window.menu('open'));
  await button(page, 'Open the whole draft, to mend it').click();
  await button(page, "Don't save").click();
  const words = await field(page, 'Principal pays').inputValue();
  await field(page, 'Principal pays').fill(words.replace(', up to a point', ''));
  await button(page, 'Make their group').click();
  await field(page, 'From (PSA)').fill('120');
  await field(page, 'To (PSA)').fill('350');
  await button(page, 'Done with entry 1').click();
  await goTo(page, 'Classes');
  await fixPaths(page, 64);
  await page.locator('summary', { hasText: 'does not tie to its prospectus' }).waitFor();
  await goTo(page, 'Structure');
  await field(page, 'To (PSA)').fill('250');
  await page.getByText('9 of 9 printed cells tie').waitFor();
  expect(window.errors).toEqual([]);
});
