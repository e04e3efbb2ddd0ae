/** Names become parts of paths, so they have no dot and no slash. */
export const NAME = /^[A-Za-z0-9][A-Za-z0-9_-]{0,99}$/;
export const NAME_RULE = 'use letters, digits, "-" and "_", and start with a letter or digit';

/** A tag or a file's name: it may have dots, but cannot start with one. */
export const DOTTED_NAME = /^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$/;

/** Whether a path with forward slashes stays below the folder that it is joined to. */
export function staysBelow(path: string): boolean {
  return (
    !/[\\:\p{Cc}]/u.test(path) &&
    path.split('/').every((part) => part !== '' && !part.startsWith('.'))
  );
}

/** Explains the first two names that would be one file on Windows and macOS, if there are any. */
export function sameButForCase(names: Iterable<string>): string | undefined {
  const seen = new Map<string, string>();
  for (const name of names) {
    const other = seen.get(name.toLowerCase()) ?? name;
    if (other !== name) {
      return (
        `"${other}" and "${name}" differ only by case, so Windows and macOS cannot keep them ` +
        'apart. Rename one.'
      );
    }
    seen.set(name.toLowerCase(), name);
  }
  return undefined;
}
