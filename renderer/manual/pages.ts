/** The manual is the Markdown of docs/. A page is named by its path from there, such as `models/pfc.md`. */

export const CONTENTS = 'README.md';

export interface Place {
  page: string;
  anchor?: string;
}

/** A heading's anchor, as GitHub makes it, so that the same links work there. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{Nd}\p{M} _-]/gu, '')
    .replaceAll(' ', '-');
}

/** Where a link on `page` leads, or nothing if it leaves docs/. */
export function follow(page: string, link: string): Place | undefined {
  const root = 'https://manual.invalid/docs/';
  const { href } = new URL(link, root + page);
  if (!href.startsWith(root)) return undefined;
  const [target, anchor] = decodeURI(href.slice(root.length)).split('#');
  return { page: target, anchor };
}

export function titleOf(text: string): string {
  return /^# (.*)/m.exec(text)?.[1].replaceAll('`', '') ?? '';
}

/** The pages that have every word, those with the most mentions for their length first. */
export function search(pages: Record<string, string>, query: string): string[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const score = (text: string): number => {
    const [body, title] = [text.toLowerCase(), titleOf(text).toLowerCase()];
    const mentions = words.map((word) => body.split(word).length - 1 + (title.includes(word) ? 20 : 0));
    return Math.min(...mentions) / Math.sqrt(text.length);
  };
  return Object.entries(pages)
    .map(([page, text]) => ({ page, score: score(text) }))
    .filter((found) => found.score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ page }) => page);
}
