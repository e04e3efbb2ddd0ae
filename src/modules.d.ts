/** A module bundled for a browser, as text. See scripts/build.js. */
declare module 'browser:*' {
  const script: string;
  export default script;
}

declare module 'fs-native-extensions' {
  /** Takes the operating system's exclusive lock on an open file, or answers false. */
  export function tryLock(descriptor: number): boolean;
}
