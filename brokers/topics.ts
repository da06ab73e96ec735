import { BrokerError } from './errors.ts';

/** Names stand in topics and in access rules, so they hold no wildcard, separator or space. */
function checkName(name: string, what: string): string {
  if (/^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/.test(name)) return name;
  throw new BrokerError(
    `${JSON.stringify(name)} cannot name a ${what}: use up to 64 letters, digits, dots, hyphens and underscores, ` +
      'starting with a letter or digit',
  );
}

/** Every topic of a model lies one level under this. */
export function modelRoot(name: string): string {
  return `txbench/model/${checkName(name, 'model')}`;
}

/** Every topic of a board offered by `txbench serve` lies under this. */
export function benchRoot(name: string): string {
  return `txbench/bench/${checkName(name, 'bench')}`;
}
