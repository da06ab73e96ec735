import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demangle } from '../../../hil/images/debug/demangle.ts';

// The C++ names are those of `c++filt --no-params`, with template arguments left out.
test.each([
  ['digitalWrite', 'digitalWrite'],
  ['pinMode.constprop.8', 'pinMode'],
  ['_Z8transmitv', 'transmit'],
  ['_ZL5burstv.lto_priv.3', 'burst'],
  ['_ZN5Radio13startTransmitEv', 'Radio::startTransmit'],
  ['_ZN2rf5RadioC2Ev', 'rf::Radio::Radio'],
  ['_ZN5RadioD1Ev', 'Radio::~Radio'],
  ['_ZNK2rf5RadiolsEh.isra.0', 'rf::Radio::operator<<'],
  ['_ZN2rf4PortILi3EE4sendEh', 'rf::Port<…>::send'],
  ['_ZN3BusIN2rf5RadioELNS0_4ModeE2EE3putEh', 'Bus<…>::put'],
  ['_ZN3BusI5RadioEC1Ev', 'Bus<…>::Bus'],
  ['_Z4sendIhEvT_', 'send<…>'],
  ['_ZN12_GLOBAL__N_13keyEb', 'key'],
  ['_ZZ5setupENUlvE_4_FUNEv', 'setup::{lambda}'],
  ['_ZThn2_N5Radio4pollEv', 'Radio::poll'],
  ['__vector_11', 'ISR(TIMER1_COMPA_vect)'],
  ['_ZN5Rad', '_ZN5Rad'],
])('%s reads as %s', (symbol, name) => {
  expect(demangle(symbol)).toBe(name);
});

test('any symbol gives some name', () => {
  const symbols = fc.string({ unit: fc.constantFrom(...'NEILZSCDU_lcvi0123'), maxLength: 30 });
  fc.assert(
    fc.property(symbols, (rest) => demangle(`_Z${rest}`).length > 0),
    { seed: 250, numRuns: 3000 },
  );
});
