/** Splits one line of a table. A space stands for any run of white space. Quotes protect a separator. */
export function splitCells(line: string, separator: string): string[] {
  if (!line.includes('"')) {
    return separator === ' ' ? line.trim().split(/\s+/) : line.split(separator).map((cell) => cell.trim());
  }
  const cells: string[] = [];
  let cell = '';
  let quoted = false;
  for (let at = 0; at < line.length; at++) {
    const character = line.charAt(at);
    if (character === '"' && quoted && line[at + 1] === '"') cell += line[at++];
    else if (character === '"') quoted = !quoted;
    else if (quoted || (separator === ' ' ? !/\s/.test(character) : character !== separator)) cell += character;
    else {
      cells.push(cell.trim());
      cell = '';
    }
  }
  cells.push(cell.trim());
  return separator === ' ' ? cells.filter(Boolean) : cells;
}

/** The separator that Excel's `sep=;` line names. */
export function declaredSeparator(line: string): string | undefined {
  return /^"?sep=(.)"?[\s,;]*$/i.exec(line)?.[1];
}

/** A piece of a user's file, fit to stand in a message. */
export function quoted(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;
}

/** Keeps a file's control characters from reaching the terminal. */
export function printable(text: string): string {
  return text.replaceAll('\t', ' ').replace(/\p{C}/gu, '?');
}
