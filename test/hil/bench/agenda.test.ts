import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Agenda } from '../../../hil/bench/agenda.ts';

test('actions run by time, then in the order added, and cancelled ones never', () => {
  fc.assert(
    fc.property(fc.array(fc.record({ atNs: fc.nat(20), cancelled: fc.boolean() }), { maxLength: 60 }), (entries) => {
      const agenda = new Agenda({ nowNs: 15 });
      const ran = [];
      for (const entry of entries) {
        const cancel = agenda.at(entry.atNs, () => ran.push(entries.indexOf(entry)));
        if (entry.cancelled) cancel();
      }
      while (agenda.runOne());
      const due = entries.filter(({ atNs, cancelled }) => atNs <= 15 && !cancelled).sort((a, b) => a.atNs - b.atNs);
      expect(ran).toEqual(due.map((entry) => entries.indexOf(entry)));
    }),
    { seed: 3 },
  );
});
