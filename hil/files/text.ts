import { isUtf8 } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** Tells a text's encoding from its start: by its byte-order mark, or by where UTF-16 puts the zeros of ASCII. */
export function detectEncoding(head: Uint8Array): Encoding {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(head.length >> 1, 256);
  const mostlyZero = (offset: number): boolean => {
    let zeros = 0;
    for (let pair = 0; pair < pairs; pair++) if (head[2 * pair + offset] === 0) zeros++;
    return zeros > 0.7 * pairs;
  };
  if (mostlyZero(0) !== mostlyZero(1)) return mostlyZero(1) ? 'utf-16le' : 'utf-16be';
  return 'utf-8';
}

/** A whole file as text, without its byte-order mark and with every line ending as `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const detected = detectEncoding(bytes);
  const encoding: Encoding = detected === 'utf-8' && !isUtf8(bytes) ? 'windows-1252' : detected;
  const decoder = new TextDecoder(encoding);
  // Streaming mode avoids a Node 20 shortcut that reads Windows-1252 as Latin-1, and so loses dashes and quotes.
  return (decoder.decode(bytes, { stream: true }) + decoder.decode())
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n|\r/g, '\n');
}
