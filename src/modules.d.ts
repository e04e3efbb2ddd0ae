/** A module bundled for a browser, as text. See scripts/build.js. */
declare module 'browser:*' {
  const script: string;
  export default script;
}
