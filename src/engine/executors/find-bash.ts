import { delimiter, join } from 'node:path';
import { PopflowError } from '../../errors.ts';
import { statusOf } from '../listing.ts';

function placesOnWindows(folders: readonly string[], env: NodeJS.ProcessEnv): string[] {
  // The bash of these folders starts WSL, which sees neither Windows' paths nor its variables.
  const usable = folders.filter((folder) => !/[\\/](System32|WindowsApps)[\\/]?$/i.test(folder));
  // Git for Windows puts only its cmd folder on the PATH.
  const ofGit = usable.filter((folder) => /[\\/]cmd[\\/]?$/i.test(folder));
  return [
    ...usable,
    ...ofGit.map((folder) => join(folder, '..', 'bin')),
    ...(env.ProgramFiles ? [join(env.ProgramFiles, 'Git', 'bin')] : []),
  ].map((folder) => join(folder, 'bash.exe'));
}

function isFile(path: string): boolean {
  try {
    return statusOf(path)?.isFile() === true;
  } catch {
    // A folder on the PATH may be closed to this user.
    return false;
  }
}

export function findBash(env = process.env, platform = process.platform): string {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const isWindows = platform === 'win32';
  const places = isWindows
    ? placesOnWindows(folders, env)
    : folders.map((folder) => join(folder, 'bash'));
  const bash = places.find(isFile);
  if (bash) return bash;
  const fix = isWindows ? 'Install Git for Windows, which has one' : 'Install it';
  throw new PopflowError(
    `A "run" stage needs bash, and there is none on the PATH. ${fix}, ` +
      'or write the stage as a module.',
  );
}
