export type System = 'avis' | 'uwb';

/** Every check, in the order of a report. */
export const CHECKS = {
  'avis.band': { clause: '15.251, 15.205(a)', title: 'band' },
  'avis.occupied-band': { clause: '15.215(c)', title: 'occupied band' },
  'avis.sweep-rate-min': { clause: '15.251(c)', title: 'slowest sweep' },
  'avis.sweep-rate-max': { clause: '15.251(c)', title: 'fastest sweep' },
  'avis.gating': { clause: '15.251(e)', title: 'gating' },
  'avis.field-strength': { clause: '15.251(b)', title: 'field strength' },
  'avis.horizontal': { clause: '15.251(b)', title: 'horizontal' },
  'avis.out-of-sweep': { clause: '15.251(b)', title: 'out of sweep' },
  'avis.peak': { clause: '15.35(b)', title: 'peak' },
  'avis.restricted-bands': { clause: '15.205(b), 15.209', title: 'restricted bands' },
  'avis.antenna': { clause: '15.251(d)', title: 'antenna' },
  'avis.label': { clause: '15.251(f)', title: 'label' },
  'uwb.band': { clause: '15.250(a)', title: 'band' },
  'uwb.bandwidth': { clause: '15.250(b)', title: 'bandwidth' },
  'uwb.installation': { clause: '15.250(c)', title: 'installation' },
  'uwb.average': { clause: '15.250(d)(1), (e)(1)', title: 'average' },
  'uwb.gps': { clause: '15.250(d)(2)', title: 'GPS bands' },
  'uwb.peak': { clause: '15.250(d)(3)', title: 'peak' },
  'uwb.peak-window': { clause: '15.250(d)(3)', title: 'peak window' },
  'uwb.low-band': { clause: '15.250(d)(4), (d)(5)', title: 'low band' },
} as const;

export type CheckId = keyof typeof CHECKS;

export const CHECK_IDS = Object.keys(CHECKS) as CheckId[];

export function checksOf(system: System): CheckId[] {
  return CHECK_IDS.filter((id) => id.startsWith(`${system}.`));
}
