import * as z from 'zod';

/** Text from another machine, without the control characters that would command a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export const wireText = z.string().transform(printable);
