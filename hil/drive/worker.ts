import { levelChecks } from '../checks/levels/index.ts';
import { causeOf } from '../errors.ts';
import { serveTasks } from '../suite/threads.ts';
import type { DisplayAnswer, DisplayTask } from './display.ts';
import { type Page, servePage } from './page/server.ts';

let page: Page | undefined;

async function perform(task: DisplayTask): Promise<DisplayAnswer> {
  switch (task.kind) {
    case 'serve':
      page = await servePage(task.options);
      return { url: page.url };
    case 'analyse': {
      const analyser = levelChecks({ scenario: task.bench.scenario, markViolation: () => {} });
      for (const event of task.events) analyser.observe(event);
      return { spectrum: analyser.exhibits(task.endNs).spectra[0] };
    }
    case 'close':
      await page?.close();
      return {};
  }
}

serveTasks((task: DisplayTask) => perform(task).catch((error: unknown) => ({ error: causeOf(error) })));
