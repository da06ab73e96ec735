import type { IncomingHttpHeaders } from 'node:http';

/** Any port: a tunnel may change it. A name that an attacker's DNS points at loopback is none of these. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

/** They keep other sites from framing the page, holding on to its window, or loading its parts. */
export const PROTECTIVE_HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Frame-Options': 'DENY',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

/** Why a request may have come from another site open in the same browser, if it may have. */
export function objectionTo(method: string | undefined, headers: IncomingHttpHeaders): string | undefined {
  const { host = '', origin } = headers;
  if (!LOOPBACK_HOST.test(host)) return 'this page answers only to 127.0.0.1 and localhost';
  if (origin !== undefined && origin !== `http://${host.toLowerCase()}`) return 'the request came from another site';
  if (method === 'GET' || method === 'HEAD') return undefined;
  // A browser names the origin of every POST. It also asks before it sends JSON to another site, and is never told yes.
  if (origin === undefined) return 'commands come from the page alone: from a script, publish them over MQTT';
  return /^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '') ? undefined : 'a command must be JSON';
}
