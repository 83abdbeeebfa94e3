/** The page's only way out of its sandbox. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, Notice } from './ipc/contract';
import { WIRE } from './ipc/wire';

const bridge: Bridge = {
  request: (ticket, channel, payload) => ipcRenderer.invoke(WIRE.request, ticket, channel, payload),
  cancel: (ticket) => ipcRenderer.send(WIRE.cancel, ticket),
  listen(listener) {
    ipcRenderer.on(WIRE.notice, (_, notice: Notice) => listener(notice));
  },
  // Before Electron 29 a file carried its own path.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file) : (file as File & { path: string }).path),
};

contextBridge.exposeInMainWorld('slipline', bridge);
