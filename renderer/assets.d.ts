declare module '*.css';

/** The text of each page of docs/, by its path. See scripts/manual.mjs. */
declare module 'manual-pages' {
  const pages: Record<string, string>;
  export default pages;
}
