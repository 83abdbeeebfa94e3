import { app, dialog, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import path from 'node:path';
import type { Command, ThemeChoice } from './ipc/data';
import { setPreferences } from './preferences';
import { command, mainWindow } from './window';

const LINE: Item = { type: 'separator' };

const item = (
  label: string,
  accelerator: string,
  type: Exclude<Command['type'], 'open-files' | 'tell'>,
): Item => ({
  id: type,
  label,
  accelerator,
  click: () => command({ type }),
});

const theme = (label: string, choice: ThemeChoice): Item => ({
  label,
  click: () => setPreferences({ theme: choice }),
});

function about(): void {
  const message = `Slipline ${app.getVersion()}`;
  const detail = `Simulates metals from the atomic lattice to the polycrystal.\nMIT licence. Electron ${process.versions.electron}.\nOther licences: ${path.join(__dirname, 'third-party-licences.txt')}`;
  void dialog.showMessageBox(mainWindow(), { title: 'About Slipline', message, detail });
}

export function installMenu(): void {
  const isMac = process.platform === 'darwin';
  const template: Item[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('New project', 'CmdOrCtrl+N', 'new'),
        item('Open project…', 'CmdOrCtrl+O', 'open'),
        item('Import a map or case…', 'CmdOrCtrl+I', 'import'),
        LINE,
        item('Save', 'CmdOrCtrl+S', 'save'),
        item('Save as…', 'CmdOrCtrl+Shift+S', 'save-as'),
        LINE,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('Undo', 'CmdOrCtrl+Z', 'undo'),
        item('Redo', 'CmdOrCtrl+Shift+Z', 'redo'),
        LINE,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    {
      label: '&Run',
      submenu: [
        item('Run the set-up', 'F5', 'run'),
        item('Pause or resume', 'F6', 'pause'),
        item('Stop', 'Shift+F5', 'stop'),
      ],
    },
    {
      label: '&View',
      submenu: [
        item('Gallery', 'CmdOrCtrl+G', 'gallery'),
        {
          label: 'Theme',
          submenu: [theme('As the system', 'system'), theme('Light', 'light'), theme('Dark', 'dark')],
        },
        LINE,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        ...(app.isPackaged ? [] : [LINE, { role: 'toggleDevTools' } as const]),
      ],
    },
    {
      label: '&Help',
      submenu: [
        item('Manual', 'F1', 'manual'),
        item('Verification', 'CmdOrCtrl+K', 'verification'),
        LINE,
        { label: 'About Slipline', click: about },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
