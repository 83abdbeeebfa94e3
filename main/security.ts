/** The page can load the app's own files, and reach nothing else. */
import { app, protocol, session } from 'electron';
import fs from 'node:fs/promises';
import path from 'node:path';

const SCHEME = 'slipline';
const ORIGIN = `${SCHEME}://app/`;
export const PAGE = `${ORIGIN}index.html`;
const GPU_ORIGIN = `${SCHEME}://gpu/`;
export const GPU_PAGE = `${GPU_ORIGIN}page.html`;

// MUI and Plotly write their styles into the page. Scripts are never inline or evaluated.
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

// gpu.js compiles kernels from text. Its page has an origin of its own, and shows nothing of the user's.
const GPU_POLICY = "default-src 'none'; script-src 'self' 'unsafe-eval'; base-uri 'none'; form-action 'none'";

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

async function serve({ url }: Request): Promise<Response> {
  const [folder, policy] = url.startsWith(GPU_ORIGIN) ? ['gpu', GPU_POLICY] : ['renderer', POLICY];
  const root = path.join(__dirname, folder);
  const file = path.join(root, new URL(url).pathname);
  const type = MEDIA_TYPES[path.extname(file)];
  const body = type && file.startsWith(root + path.sep) && (await fs.readFile(file).catch(() => undefined));
  if (!body) return new Response('', { status: 404 });
  return new Response(body, { headers: { 'content-type': type, 'content-security-policy': policy } });
}

/** Call before the app is ready. */
export function restrictPages(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  // Lets the 3D view work without a graphics card. The only shaders are the app's own.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader');
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

export function servePages(): void {
  const { defaultSession } = session;
  protocol.handle(SCHEME, serve);
  // With no language, the spell checker downloads no dictionary.
  defaultSession.setSpellCheckerEnabled(false);
  if (process.platform !== 'darwin') defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({
      cancel: ![ORIGIN, GPU_ORIGIN, 'data:', 'blob:', 'devtools:'].some((allowed) => url.startsWith(allowed)),
    }),
  );
}
