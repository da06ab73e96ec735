import { CsvRecording } from './csv.ts';
import { readCsvHeader } from './csv-header.ts';
import { Lines } from './lines.ts';
import type { Recording } from './recording.ts';
import { VcdRecording } from './vcd.ts';

/** A recording, and the file under it, which the caller closes. */
export interface OpenRecording {
  recording: Recording;
  lines: Lines;
}

const VCD_COMMAND = /^\s*\$(?:date|version|comment|timescale|scope|var|enddefinitions)\b/;
const VCD_PREFACE_LINES = 20;

/** Tells a capture by its content. Returns nothing for a file of another kind. `rateHz` times one that counts samples. */
export function openRecording(file: string, rateHz: number | undefined): OpenRecording | undefined {
  const isVcd = looksLikeVcd(file);
  const lines = new Lines(file);
  try {
    if (isVcd) return { recording: new VcdRecording(lines), lines };
    const header = readCsvHeader(lines);
    if (header) return { recording: new CsvRecording(lines, header, rateHz), lines };
  } catch (error) {
    lines.close();
    throw error;
  }
  lines.close();
  return undefined;
}

function looksLikeVcd(file: string): boolean {
  const lines = new Lines(file);
  try {
    while (lines.number < VCD_PREFACE_LINES) {
      const line = lines.next();
      if (line === undefined) break;
      if (VCD_COMMAND.test(line)) return true;
    }
    return false;
  } finally {
    lines.close();
  }
}
