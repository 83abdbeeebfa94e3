/** The app's one window. */
import { app, BrowserWindow, nativeTheme, screen } from 'electron';
import path from 'node:path';
import type { Notice } from './ipc/contract';
import type { Command } from './ipc/data';
import { WIRE } from './ipc/wire';
import { PAGE } from './security';

let window: BrowserWindow | undefined;
/** Commands that came before the page listened, such as files named on the command line. */
let waiting: Command[] | undefined = [];

export function mainWindow(): BrowserWindow {
  if (!window) throw new Error('The window is not open.');
  return window;
}

export function createWindow(): BrowserWindow {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const created = new BrowserWindow({
    title: 'Slipline',
    width: Math.min(width, 1440),
    height: Math.min(height, 900),
    minWidth: Math.min(width, 1024),
    minHeight: Math.min(height, 600),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#12161c' : '#f2f4f7',
    icon: path.join(__dirname, 'renderer/icons/icon.png'),
    webPreferences: {
      preload: path.join(__dirname, 'preload.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  created.on('page-title-updated', (event) => event.preventDefault());
  created.on('closed', () => (window = undefined));
  // The project and its runs live outside the page, so a new page picks them up.
  created.webContents.on('render-process-gone', (_, { reason }) => {
    if (['crashed', 'oom', 'killed'].includes(reason)) setTimeout(() => window?.reload(), 500);
  });
  void created.loadURL(PAGE);
  return (window = created);
}

export function notify(notice: Notice): void {
  if (window && !window.webContents.isCrashed()) window.webContents.send(WIRE.notice, notice);
}

export function command(order: Command): void {
  if (waiting) waiting.push(order);
  else notify({ type: 'command', command: order });
}

export function releaseCommands(): void {
  const commands = waiting ?? [];
  waiting = undefined;
  commands.forEach(command);
}

export function showTitle(name: string, dirty: boolean): void {
  const mark = app.getVersion().endsWith('-test') ? ' (test build)' : '';
  window?.setTitle(`${dirty ? '• ' : ''}${name} – Slipline${mark}`);
  window?.setDocumentEdited(dirty);
}
