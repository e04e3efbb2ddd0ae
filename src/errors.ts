/**
 * An error that the user can fix. Its message names the place and the fix, and is shown without a
 * stack.
 */
export class PopflowError extends Error {
  override name = 'PopflowError';
}

/** A wrong call or a bad pipeline file: exit code 2. */
export class UsageError extends PopflowError {
  override name = 'UsageError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's code of an error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string'
    ? error.code
    : undefined;
}

const FIXES: Readonly<Record<string, string>> = {
  ENOSPC: 'The disk is full. Free some space ("popflow gc" helps) and try again',
  EDQUOT: 'The disk quota is used up. Free some space ("popflow gc" helps) and try again',
  EFBIG: 'A file is larger than the disk or a limit allows. Make room and try again',
  EACCES: 'Permission is denied. Check the owner and mode of the file',
  EPERM: 'Permission is denied. Check the owner and mode of the file',
  EROFS: 'The disk is read-only. Work in another folder with -C',
  EISDIR: 'There is a folder where a file should be. Move it away',
  ENOTDIR: 'There is a file where a folder should be. Move it away',
  EEXIST: 'There is a file where a folder should be. Move it away',
  ERR_WORKER_OUT_OF_MEMORY:
    'The stage ran out of memory. Raise NODE_OPTIONS=--max-old-space-size, or lower --jobs',
};

/** Explains an error of the machine, such as a full disk. Undefined for any other error. */
export function explainSystemError(error: unknown): string | undefined {
  const fix = FIXES[errorCode(error) ?? ''];
  return fix && `${fix} (${messageOf(error)}).`;
}

/** What to show the user. Only an unexpected error keeps its stack. */
export function describeError(error: unknown): string {
  if (error instanceof PopflowError || !(error instanceof Error)) return messageOf(error);
  return explainSystemError(error) ?? error.stack ?? error.message;
}
