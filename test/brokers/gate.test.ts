import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CommandGate, MAX_COMMAND_BYTES, REMEMBERED_IDS } from '../../brokers/gate.ts';

const NOON_S = Date.UTC(2030, 0, 1, 12) / 1000;

function gateAtNoon() {
  const clock = { nowS: NOON_S };
  const gate = new CommandGate(() => clock.nowS);
  const acted = [];
  const admit = (payload, retained = false) => {
    const raw = typeof payload === 'string' || payload instanceof Uint8Array;
    return gate.admit(Buffer.from(raw ? payload : JSON.stringify(payload)), retained, (body) => {
      acted.push(body);
      return { accepted: true };
    });
  };
  return { clock, acted, admit };
}

const arm = (changes = {}) => ({ id: 'a', expires: NOON_S + 10, command: 'arm', ...changes });

describe('the command gate', () => {
  it.each([
    NOON_S + 0.5,
    NOON_S + 3600,
    String(NOON_S + 10),
    '2030-01-01T12:00:10Z',
    '2030-01-01T14:00:10+02:00',
    '2030-01-01T07:00:10-0500',
    '2030-01-01 12:00:10,5+00:00',
  ])('passes a command that expires at %j', (expires) => {
    const { admit, acted } = gateAtNoon();
    expect(admit(arm({ expires }))).toEqual({ id: 'a', accepted: true });
    expect(acted).toEqual([{ command: 'arm' }]);
  });

  it('reads a payload from a file saved on Windows', () => {
    expect(gateAtNoon().admit(`\uFEFF${JSON.stringify(arm({ id: 7 }))}\r\n`)).toEqual({ id: 7, accepted: true });
  });

  it.each([
    ['at its expiry', arm({ expires: NOON_S }), /^stale/],
    ['past its expiry', arm({ expires: NOON_S - 3 }), /^stale: it expired 3.0 s ago/],
    ['with an expiry in milliseconds', arm({ expires: (NOON_S + 10) * 1000 }), /^malformed: "expires" is in seconds/],
    ['with a time in no zone', arm({ expires: '2030-01-01T12:00:10' }), /^malformed: "expires"/],
    ['with an impossible date', arm({ expires: '2030-13-01T12:00:10Z' }), /^malformed: "expires"/],
    ['with no expiry', arm({ expires: undefined }), /^malformed: "expires"/],
    ['with no id', arm({ id: undefined }), /^malformed: "id"/],
    ['with an empty id', arm({ id: '' }), /^malformed: "id"/],
    ['with a long id', arm({ id: 'x'.repeat(129) }), /^malformed: "id"/],
    ['that is a bare word', 'arm', /^malformed: a command is a JSON object/],
    ['that is a list', [arm()], /^malformed: a command is a JSON object/],
    ['that is empty', '', /^malformed/],
    ['that is too long', arm({ plan: 'x'.repeat(MAX_COMMAND_BYTES) }), /^malformed: a command has at most/],
  ])('refuses a command %s', (_, payload, reason) => {
    const { admit, acted } = gateAtNoon();
    expect(admit(payload)).toMatchObject({ accepted: false, reason: expect.stringMatching(reason) });
    expect(acted).toEqual([]);
  });

  it('refuses an id a second time, even with a new expiry, and says how the first went', () => {
    const { admit, acted, clock } = gateAtNoon();
    admit(arm({ id: 7 }));
    clock.nowS += 60;
    expect(admit(arm({ id: '7', expires: NOON_S + 70 }))).toEqual({
      id: '7',
      accepted: false,
      reason: 'repeated: this id has been used',
      earlier: { accepted: true },
    });
    expect(acted).toHaveLength(1);
  });

  it('leaves the id of a retained or stale command free for a sound one', () => {
    const { admit } = gateAtNoon();
    expect(admit(arm(), true).reason).toMatch(/^retained/);
    expect(admit(arm({ expires: 1 })).reason).toMatch(/^stale/);
    expect(admit(arm()).accepted).toBe(true);
  });

  it('forgets old ids, and still lets none of them through again', () => {
    const { admit, acted } = gateAtNoon();
    for (let id = 0; id <= REMEMBERED_IDS; id++) admit(arm({ id }));
    expect(admit(arm({ id: 0 })).reason).toMatch(/^stale: too many commands/);
    expect(admit(arm({ id: 1 })).reason).toMatch(/^repeated/);
    expect(acted).toHaveLength(REMEMBERED_IDS + 1);
    expect(admit(arm({ id: 'new', expires: NOON_S + 11 })).accepted).toBe(true);
  });

  it('answers any bytes and any JSON with a refusal', () => {
    const { admit, acted } = gateAtNoon();
    const refused = (payload) => admit(payload).accepted === false;
    fc.assert(fc.property(fc.oneof(fc.uint8Array(), fc.json()), refused), { seed: 2, numRuns: 500 });
    expect(acted).toEqual([]);
  });
});
