import { readFileSync } from 'node:fs';
import { BrokerError } from './errors.ts';

/** Where a broker is and how to log in. */
export interface BrokerAddress {
  /** Scheme, host and port, without user or password: the only form fit for a message. */
  url: string;
  host: string;
  port: number;
  secure: boolean;
  user?: string | undefined;
  /** Bytes, since mqtt-packet's debug output prints every string that it writes. */
  password?: Buffer | undefined;
  /** PEM certificates to trust in place of Node's own. */
  ca?: string | undefined;
}

type Environment = Record<string, string | undefined>;

const FORM = 'write mqtt://[USER[:PASSWORD]@]HOST[:PORT], or mqtts:// for TLS';

/** The login ends at the last `@`, so that a password with a bare `/`, `#` or `@` is never taken for a host or path. */
const PARTS = /^(mqtts?):\/\/(?:([^:/]*)(?::(.*))?@)?([^@]*)$/is;

/**
 * Reads a broker's URL and the path after its host. The environment gives what the URL leaves out.
 * No error repeats the URL: there is no telling which part of a malformed one is the password.
 */
export function parseUrl(text: string, env: Environment = process.env): { address: BrokerAddress; path: string } {
  if (!/^\s*mqtts?:/i.test(text)) throw new BrokerError(`the broker's URL has no scheme that txbench speaks: ${FORM}`);
  const [, scheme = '', user, password, rest = ''] = PARTS.exec(text.trim()) ?? [];
  const url = URL.canParse(`${scheme}://${rest}`) ? new URL(`${scheme}://${rest}`) : undefined;
  if (!url?.hostname || url.port === '0' || url.search || url.hash) {
    throw new BrokerError(`the broker's URL is malformed: ${FORM}`);
  }
  const secure = url.protocol === 'mqtts:';
  const port = Number(url.port || (secure ? 8883 : 1883));
  const login = user ? unescaped(user) : env.TXBENCH_BROKER_USER || undefined;
  const secret = password ? unescaped(password) : env.TXBENCH_BROKER_PASSWORD;
  if (secret && login === undefined) {
    throw new BrokerError("the broker's password needs a user: put USER@ in the URL, or set TXBENCH_BROKER_USER");
  }
  const address: BrokerAddress = {
    url: `${url.protocol}//${url.hostname}:${port}`,
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port,
    secure,
    user: login,
    password: secret ? Buffer.from(secret) : undefined,
    ca: secure && env.TXBENCH_BROKER_CA ? readCa(env.TXBENCH_BROKER_CA) : undefined,
  };
  return { address, path: unescaped(url.pathname.replace(/^\/|\/$/g, '')) };
}

/** Reads a URL that names a broker and nothing else. */
export function parseBrokerUrl(text: string, env: Environment = process.env): BrokerAddress {
  const { address, path } = parseUrl(text, env);
  if (path !== '') throw new BrokerError(`the broker's URL takes no path: ${FORM}`);
  return address;
}

/** A `%` that starts no escape stands for itself. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function readCa(file: string): string {
  let text: string;
  try {
    // PEM is ASCII, so this reads it from UTF-16 too, as PowerShell saves it.
    text = readFileSync(file, 'latin1').replaceAll('\0', '');
  } catch (error) {
    throw new BrokerError(`TXBENCH_BROKER_CA: cannot read ${file} (${(error as NodeJS.ErrnoException).code})`);
  }
  const certificates = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
  if (!certificates) throw new BrokerError(`TXBENCH_BROKER_CA: ${file} holds no certificate in PEM form`);
  return certificates.join('\n').replace(/\s*[\r\n]\s*/g, '\n');
}
