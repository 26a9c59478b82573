import { range } from '../../engine/numerics/arrays.ts';
import { whyMissing } from '../support/tools.ts';
import { button, display, field, openElectron, startOn, untilCurrent, untilState } from '../support/windows.ts';
import { figure, median, note, show } from './measure.ts';

/** In the page: types a price, and times how long the table takes to show an estimate for it. */
function timeEdit(input, price) {
  return new Promise((resolve) => {
    const table = document.querySelector('.prices');
    const start = performance.now();
    new MutationObserver((_, observer) => {
      if (table.ariaBusy !== 'false') return;
      observer.disconnect();
      requestAnimationFrame(() => resolve(performance.now() - start));
    }).observe(table, { attributeFilter: ['aria-busy'] });
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, price);
    input.dispatchEvent(new Event('input', { bubbles: true }));
  });
}

async function longestPause() {
  let longest = 0;
  for (let last = performance.now(), end = last + 4000; last < end; last = performance.now()) {
    await new Promise(requestAnimationFrame);
    longest = Math.max(longest, performance.now() - last);
  }
  return longest;
}

export async function desktop(folder) {
  if (whyMissing('electron')) return note('Desktop', `skipped: ${whyMissing('electron')}`);
  const screen = await display();
  const launches = [];
  for (const _ of range(3)) {
    const start = performance.now();
    const opened = await openElectron(folder, screen.env);
    await opened.page.waitForFunction(() => document.querySelector('.quotes input:not(.given)')?.value);
    launches.push((performance.now() - start) / 1000);
    await opened.stop();
  }
  show('From launch to the first price', median(launches), 's', { atMost: 3 });
  const window = await openElectron(folder, screen.env);
  const { page } = window;
  await startOn(page, 'Classes');
  await button(page, 'Sampling…').click();
  const [quotes, edits] = [[], []];
  for (const i of range(7)) {
    await untilCurrent(page);
    await page.waitForTimeout(500);
    quotes.push(await field(page, 'Market price of A').evaluate(timeEdit, `10${i}`));
    await page.waitForTimeout(500);
    edits.push(await field(page, 'Seed').evaluate(timeEdit, String(i + 2)));
  }
  show('From a new quote to its OAS and risk on the screen', median(quotes), 'ms', { atMost: 50 });
  note('From an edit that needs new paths to a fresh estimate', `${figure(median(edits))} ms`);
  await field(page, 'Exactly this many paths').fill(String(2 ** 28));
  await untilState(page, /Prices: [\d,]{9}/);
  note('The longest pause between frames during a long run', `${figure(await page.evaluate(longestPause))} ms`);
  await window.stop();
  screen.stop();
}
