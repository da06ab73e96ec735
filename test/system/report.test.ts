import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { renderReport } from '../../hil/report/html/index.ts';
import { entryOf, HOSTILE, hourWithGlitch, LATE, withText } from '../hil/report/html/runs.ts';
import { folderWith } from '../support/bench.ts';
import { openTab } from './support/browser.ts';

async function open(entries, options) {
  const folder = folderWith({ 'report.html': renderReport(entries) });
  const { tab, complaints } = await openTab({ offline: true, ...options });
  const requests = [];
  tab.on('request', (request) => requests.push(request.url()));
  await tab.goto(pathToFileURL(join(folder, 'report.html')).href);
  return { tab, complaints, requests, folder };
}

test('the report opens offline, asks for nothing else, and keeps every label inside its chart', async () => {
  const { tab, complaints, requests } = await open([
    await entryOf(LATE),
    await entryOf({ system: 'uwb', duration: '1 s' }),
  ]);
  expect([complaints, requests.length]).toEqual([[], 1]);
  expect(await tab.locator('svg.chart').count()).toBeGreaterThan(8);
  const clipped = await tab.locator('svg.chart text').evaluateAll((labels) =>
    labels
      .filter((label) => {
        const [box, chart] = [label, label.ownerSVGElement].map((element) => element.getBoundingClientRect());
        return (
          Math.max(chart.left - box.left, box.right - chart.right, chart.top - box.top, box.bottom - chart.bottom) > 2
        );
      })
      .map((label) => label.textContent),
  );
  expect(clipped).toEqual([]);
  await tab.getByRole('link', { name: 'late' }).first().click();
  expect(await tab.locator(':target h2').textContent()).toBe('late');
});

test("users' text stays text, and widens nothing, even on a phone", async () => {
  const text = HOSTILE + 'W'.repeat(200);
  const entry = withText(await entryOf(LATE), text);
  const { tab, complaints } = await open([entry, entry], { viewport: { width: 390, height: 800 } });
  expect(complaints).toEqual([]);
  expect(await tab.locator('script, img').count()).toBe(0);
  for (const selector of ['.scenario h2', '.serial', '.source', '.problems li', '.event title']) {
    expect(await tab.locator(selector).first().textContent()).toContain(text);
  }
  expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('a 50 ns glitch in an hour is drawn at least a pixel wide', async () => {
  const { tab } = await open([hourWithGlitch()]);
  const mark = await tab.locator('.violated').first().boundingBox();
  const chart = await tab.locator('figure', { hasText: 'Timeline' }).locator('.border').boundingBox();
  expect(mark.width).toBeGreaterThanOrEqual(1);
  expect((mark.x - chart.x) / chart.width).toBeCloseTo(0.5, 1);
});

test('the report prints with all its verdicts on the first page, and all its serial output', async () => {
  const entry = await entryOf(LATE);
  entry.result.serial = Array.from({ length: 100 }, (_, line) => `line ${line}`).join('\n');
  const { tab, folder } = await open([entry]);
  await tab.pdf({ path: join(folder, 'report.pdf'), format: 'A4' });
  const pages = execFileSync('pdftotext', ['-layout', join(folder, 'report.pdf'), '-'], { encoding: 'utf8' }).split(
    '\f',
  );
  expect(pages[0].match(/[✓✗?] (pass|fail|not assessed)\b/g)).toHaveLength(entry.result.checks.length);
  expect(pages.join()).toContain('line 99');
  for (const page of pages.slice(0, -1)) expect(page).toContain('not certification');
});
