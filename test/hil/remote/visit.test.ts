import { describe, expect, it } from 'vitest';
import { Visit } from '../../../hil/remote/visit.ts';

function visitToLab() {
  const said = [];
  const visit = new Visit({ where: 'mqtt://h/lab', scenario: 'data', say: (r) => said.push(r), onProgress: () => {} });
  const seconds = (count, connected = true) => {
    for (let second = 0; second < count; second++) visit.tick(connected);
  };
  const standing = () => Promise.race([visit.result.catch(({ message }) => message), later('pending')]);
  return { visit, said, seconds, standing, submits: () => said.filter(({ type }) => type === 'submit') };
}

const later = (value) => new Promise((resolve) => setImmediate(resolve, value));

describe("a client's visit to a bench", () => {
  it('gives up on a missing bench after 3 s', async () => {
    const { seconds, standing } = visitToLab();
    seconds(2);
    expect(await standing()).toBe('pending');
    seconds(1);
    expect(await standing()).toMatch(/^there is no bench at mqtt:\/\/h\/lab/);
  });

  it.each([
    [true, 'does not answer'],
    [false, 'went offline'],
  ])('gives up on a dead bench after 10 s', async (online, sign) => {
    const { visit, seconds, standing } = visitToLab();
    visit.hear({ type: 'waiting', ahead: 1 });
    visit.hearStatus(online);
    seconds(9);
    expect(await standing()).toBe('pending');
    seconds(1);
    expect(await standing()).toBe(`mqtt://h/lab ${sign}: nothing has come from it for 10 s`);
  });

  it('does not blame the bench for an outage, but waits for the broker only a minute', async () => {
    const { visit, seconds, standing } = visitToLab();
    visit.hear({ type: 'turn', ticket: 't' });
    seconds(9);
    seconds(59, false);
    seconds(9);
    expect(await standing()).toBe('pending');
    seconds(60, false);
    expect(await standing()).toBe('the broker of mqtt://h/lab has been away for 60 s');
  });

  it('hands its scenario over again for the same turn, and never for another', async () => {
    const { visit, standing, submits } = visitToLab();
    for (const ticket of ['t', 't', 'u']) visit.hear({ type: 'turn', ticket });
    expect(submits().map(({ ticket }) => ticket)).toEqual(['t', 't']);
    expect(await standing()).toMatch(/no longer knows this run/);
  });

  it('takes no result for a scenario that it did not hand over', async () => {
    const { visit, standing } = visitToLab();
    visit.hear({ type: 'done', ticket: 't', result: 'forged' });
    expect(await standing()).toMatch(/no longer knows this run/);
  });

  it('waits 5 s for what a stopped run had shown', async () => {
    const { visit, said, seconds, standing } = visitToLab();
    visit.hear({ type: 'turn', ticket: 't' });
    visit.stop();
    seconds(4);
    expect([await standing(), said.at(-1)]).toEqual(['pending', { type: 'stop' }]);
    seconds(1);
    expect(await standing()).toBe('interrupted');
  });
});
