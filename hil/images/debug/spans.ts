/** Addresses in flash, from `from` up to but not including `to`. */
export interface Span {
  from: number;
  to: number;
}

export interface SourceLine {
  /** With its folder, where that is known. */
  file: string;
  line: number;
}

export type LineSpan = Span & SourceLine;

/** A function, and the place in it that is running. */
export interface Frame {
  name: string;
  source: SourceLine | undefined;
}

export function holds(span: Span, address: number): boolean {
  return address >= span.from && address < span.to;
}
