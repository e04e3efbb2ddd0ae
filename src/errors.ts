/** A fault that the user can mend. Its message names the place and the cure, and is shown without a stack. */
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

const CURES: Readonly<Record<string, string>> = {
  ENOSPC: 'The disk is full. Free some space ("popflow gc" helps) and try again',
  EDQUOT: 'The disk quota is used up. Free some space ("popflow gc" helps) and try again',
  EFBIG: 'A file is larger than the disk or a limit allows. Make room and try again',
  EACCES: 'Permission is denied. Check the owner and mode of the file',
  EPERM: 'Permission is denied. Check the owner and mode of the file',
  EROFS: 'The disk is read-only. Work in another folder with -C',
  EISDIR: 'A folder stands where a file should. Move it away',
  ENOTDIR: 'A file stands where a folder should. Move it away',
  EEXIST: 'A file stands where a folder should. Move it away',
  ERR_WORKER_OUT_OF_MEMORY:
    'The stage ran out of memory. Raise NODE_OPTIONS=--max-old-space-size, or lower --jobs',
};

/** A plain account of a fault of the machine, or undefined for any other error. */
export function explainSystemError(error: unknown): string | undefined {
  const cure = CURES[errorCode(error) ?? ''];
  return cure && `${cure} (${messageOf(error)}).`;
}

/** What to show the user. Only a fault that nobody foresaw keeps its stack. */
export function describeError(error: unknown): string {
  if (error instanceof PopflowError || !(error instanceof Error)) return messageOf(error);
  return explainSystemError(error) ?? error.stack ?? error.message;
}
