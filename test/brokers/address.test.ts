import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseBrokerUrl, parseUrl } from '../../brokers/address.ts';
import { BrokerError } from '../../brokers/errors.ts';
import { folderWith } from '../support/bench.ts';

describe('a broker URL', () => {
  it.each([
    ['mqtt://lab', 'mqtt://lab:1883', 'lab', false],
    ['mqtts://lab/', 'mqtts://lab:8883', 'lab', true],
    [' MQTT://lab:1884\n', 'mqtt://lab:1884', 'lab', false],
    ['mqtt://[::1]:1884', 'mqtt://[::1]:1884', '::1', false],
  ])('%j is read', (text, url, host, secure) => {
    expect(parseBrokerUrl(text, {})).toMatchObject({ url, host, secure, user: undefined, password: undefined });
  });

  it.each([
    ['p%40ss%2F', 'p@ss/'],
    ['123/s#e?c@r:et', '123/s#e?c@r:et'],
    ['100%', '100%'],
  ])('may hold the password %s', (written, meant) => {
    const { address, path } = parseUrl(`mqtts://ci:${written}@lab/uno`, {});
    expect([address.url, address.user, String(address.password), path]).toEqual([
      'mqtts://lab:8883',
      'ci',
      meant,
      'uno',
    ]);
  });

  it('takes from the environment what it leaves out', () => {
    const env = { TXBENCH_BROKER_USER: 'env', TXBENCH_BROKER_PASSWORD: 'from-env' };
    const login = (text) => {
      const { user, password } = parseBrokerUrl(text, env);
      return `${user} ${password}`;
    };
    expect(['mqtt://lab', 'mqtt://ci@lab', 'mqtt://ci:own@lab'].map(login)).toEqual([
      'env from-env',
      'ci from-env',
      'ci own',
    ]);
  });

  it.each([
    ['ci:hunter2@lab', /no scheme/],
    ['https://ci:hunter2@lab', /no scheme/],
    ['mqtt://ci:hunter2', /malformed/],
    ['mqtt:/ci:hunter2@lab', /malformed/],
    ['mqtt://lab/hunter2@elsewhere', /malformed/],
    ['mqtt://ci:hunter2@', /malformed/],
    ['mqtt://ci:hunter2@lab:70000', /malformed/],
    ['mqtt://lab?password=hunter2', /malformed/],
    ['mqtt://:hunter2@lab', /needs a user/],
    ['mqtt://ci:hunter2@lab/bench', /takes no path/],
  ])('%s is refused without being repeated', (text, cause) => {
    expect(() => parseBrokerUrl(text, {})).toThrow(BrokerError);
    expect(() => parseBrokerUrl(text, {})).toThrow(cause);
    expect(() => parseBrokerUrl(text, {})).not.toThrow(/hunter2/);
  });

  it('never lets any part of a password into what is shown', () => {
    const noise = fc.string({ unit: fc.constantFrom(...'@:/#?%\\[] 1a') });
    fc.assert(
      fc.property(noise, noise, (before, after) => {
        const { address, path } = parseUrl(`mqtt://ci:${before}secret${after}@lab/uno`, {});
        expect([address.url, address.user, path]).toEqual(['mqtt://lab:1883', 'ci', 'uno']);
      }),
      { seed: 1 },
    );
  });

  it.each(['utf8', 'utf16le'])('comes with a CA file as Windows saves it, in %s', (encoding) => {
    const pem = rootCertificates.slice(0, 2).join('\n');
    const folder = folderWith({ 'ca.pem': Buffer.from(`\uFEFF${pem.replaceAll('\n', '\r\n')}\r\n`, encoding) });
    expect(parseBrokerUrl('mqtts://lab', { TXBENCH_BROKER_CA: join(folder, 'ca.pem') }).ca).toBe(pem);
  });

  it('names a CA file that is missing or holds no certificate', () => {
    const withCa = (file) => () => parseBrokerUrl('mqtts://lab', { TXBENCH_BROKER_CA: file });
    expect(withCa('no-such.pem')).toThrow('TXBENCH_BROKER_CA: cannot read no-such.pem');
    expect(withCa('package.json')).toThrow('package.json holds no certificate');
  });
});
