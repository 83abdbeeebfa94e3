/** The desktop app's main process. It loads no model: the engine runs in utility processes. */
import { app, dialog, type BrowserWindow } from 'electron';
import path from 'node:path';
import { messageOf } from '../engine/errors';
import { handlers } from './handlers';
import { serve } from './ipc/serve';
import { quick } from './lanes';
import { installMenu } from './menu';
import { loadPreferences } from './preferences';
import { PAGE, restrictPages, servePages } from './security';
import { confirmClose, recoverProject, workspace } from './session';
import { afterUnpacking } from './unpacking';
import { command, createWindow, mainWindow } from './window';

/** In development the first argument is the app's own folder. */
function filesIn(argv: string[]): string[] {
  const names = argv.slice(1).filter((argument) => !argument.startsWith('-'));
  return names.slice(process.defaultApp ? 1 : 0).map((name) => path.resolve(name));
}

function askBeforeClosing(window: BrowserWindow): void {
  let asking = false;
  const close = async (): Promise<void> => {
    if (!(await confirmClose())) return;
    await workspace().close().catch(console.error);
    window.destroy();
  };
  window.on('close', (event) => {
    event.preventDefault();
    if (asking) return;
    asking = true;
    close()
      .catch((error: unknown) => dialog.showErrorBox('The project was not saved', messageOf(error)))
      .finally(() => (asking = false));
  });
}

function start(files: string[]): void {
  // The models load while the window opens.
  quick.warm();
  loadPreferences();
  servePages();
  installMenu();
  const window = createWindow();
  serve(afterUnpacking(handlers), window.webContents, PAGE);
  askBeforeClosing(window);
  workspace().publish();
  if (files.length === 0) recoverProject().catch(console.error);
}

export function startDesktop(): void {
  const files = filesIn(process.argv);
  if (!app.requestSingleInstanceLock({ files })) {
    console.error('Slipline is already open.');
    return app.quit();
  }
  restrictPages();
  command({ type: 'open-files', files });
  app.on('open-file', (_, file) => command({ type: 'open-files', files: [file] }));
  app.on('second-instance', (_event, _argv, _folder, data) => {
    command({ type: 'open-files', files: (data as { files?: string[] } | undefined)?.files ?? [] });
    mainWindow().show();
  });
  app.on('window-all-closed', () => app.quit());
  void app.whenReady().then(() => start(files));
}
