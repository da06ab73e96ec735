/** Where in a user's file something stands. */
export interface Place {
  file: string;
  line?: number;
}

/** The user's input is at fault. The message is all they see: it names the cause and, if known, the fix. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(cause: string, place?: Place) {
    super(place ? `${place.file}${place.line === undefined ? '' : `:${place.line}`}: ${cause}` : cause);
  }
}

/** The bench could not do its job (a port, a broker, a limit of the emulator). It says nothing of the transmitter. */
export class BenchError extends Error {
  override name = 'BenchError';
}

/** The firmware or controller under test stopped making sense. The scenario fails, and the run ends there. */
export class CrashError extends Error {
  override name = 'CrashError';
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** One line that says what went wrong, for anything that was thrown. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const code = 'code' in error ? String(error.code) : '';
  return SYSTEM_CAUSES[code] ?? error.message;
}
