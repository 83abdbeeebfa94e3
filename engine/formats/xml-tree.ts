/**
 * The elements of a VTK XML file. Its appended data are raw bytes, which no XML library accepts, and its arrays
 * can outgrow a string, so contents stay as views of the file's bytes.
 */
import { MAX_NESTING } from './limits';
import { fileError } from './source-file';

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: XmlElement[];
  /** The bytes between the element's tags, less its children. */
  content: Buffer[];
  line: number;
}

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const TAG = /^<(\/?)([\w:.-]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/;
const MAX_TAG_BYTES = 8192;

function attributesOf(text: string): XmlElement['attributes'] {
  return Object.fromEntries(
    [...text.matchAll(/([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g)].map(([, name, value]) => [
      name,
      value.slice(1, -1).replace(/&(lt|gt|amp|quot|apos);/g, (_, entity: string) => ENTITIES[entity]),
    ]),
  );
}

/** Returns the root element. An element named `rawElement` takes the rest of the file as its content. */
export function parseXml(path: string, bytes: Buffer, rawElement: string): XmlElement {
  const document: XmlElement = { name: '', attributes: {}, children: [], content: [], line: 1 };
  const open = [document];
  let line = 1;
  let at = 0;
  const advance = (to: number): void => {
    const passed = bytes.subarray(at, to);
    for (let end = passed.indexOf(10); end >= 0; end = passed.indexOf(10, end + 1)) line++;
    at = to;
  };
  for (let start = bytes.indexOf('<'); start >= 0; start = bytes.indexOf('<', at)) {
    const parent = open[open.length - 1];
    parent.content.push(bytes.subarray(at, start));
    advance(start);
    const head = bytes.toString('latin1', start, start + MAX_TAG_BYTES);
    if (/^<[?!]/.test(head)) {
      const end = bytes.indexOf(head.startsWith('<!--') ? '-->' : '>', start);
      if (end < 0) break;
      advance(bytes.indexOf('>', end) + 1);
      continue;
    }
    const tag = TAG.exec(head);
    if (!tag) throw fileError(path, 'an XML tag is damaged or cut short', line);
    const [whole, closing, name, attributes, empty] = tag;
    if (closing) {
      if (name !== parent.name) throw fileError(path, `</${name}> does not close <${parent.name}>`, line);
      open.pop();
    } else {
      const decoded = attributesOf(Buffer.from(attributes, 'latin1').toString());
      const element: XmlElement = { name, attributes: decoded, children: [], content: [], line };
      parent.children.push(element);
      if (name === rawElement && !empty) {
        element.content.push(bytes.subarray(start + whole.length));
        return document.children[0];
      }
      if (!empty) open.push(element);
      if (open.length > MAX_NESTING) throw fileError(path, `is nested more than ${MAX_NESTING} deep`, line);
    }
    advance(start + whole.length);
  }
  advance(bytes.length);
  if (open.length > 1)
    throw fileError(path, `is truncated: <${open[open.length - 1].name}> is never closed`, line);
  if (document.children.length === 0) throw fileError(path, 'is not an XML file');
  return document.children[0];
}
