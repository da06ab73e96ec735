export const INSTALLATIONS = [
  'indoor',
  'handheld',
  'vehicle',
  'ship',
  'fixed-outdoor',
  'aircraft',
  'satellite',
  'toy',
] as const;

export type Installation = (typeof INSTALLATIONS)[number];

/** §15.250(c): what it prohibits, worded to follow "prohibits". */
export const PROHIBITED_INSTALLATIONS: Partial<Record<Installation, string>> = {
  'fixed-outdoor': 'fixed outdoor infrastructure',
  aircraft: 'operation on board an aircraft',
  satellite: 'operation on board a satellite',
  toy: 'the operation of toys',
};
