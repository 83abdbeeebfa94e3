/** A hidden window that runs one client's GPU kernels. WebGPU's addon cannot load in a utility process. */
import { BrowserWindow, MessageChannelMain, type MessagePortMain } from 'electron';
import path from 'node:path';
import { describeDevice } from '../../engine/compute/gpu/program';
import { messageOf } from '../../engine/errors';
import type { DeviceReport } from '../ipc/data';
import { WIRE } from '../ipc/wire';
import { GPU_PAGE } from '../security';
import { connectPort } from './port';

/** The client talks to the page through `port`, which closes if the page dies. */
export function openGpuWindow(): { port: MessagePortMain; close(): void } {
  const { port1, port2 } = new MessageChannelMain();
  const window = new BrowserWindow({
    show: false,
    webPreferences: {
      preload: path.join(__dirname, 'gpu-preload.js'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      backgroundThrottling: false,
    },
  });
  const close = (): void => void (window.isDestroyed() || window.destroy());
  window.webContents.on('render-process-gone', () => setImmediate(close));
  window
    .loadURL(GPU_PAGE)
    .then(() => window.webContents.postMessage(WIRE.gpuPort, null, [port2]))
    .catch(() => {
      port2.close();
      close();
    });
  return { port: port1, close };
}

export async function findDevice(): Promise<DeviceReport> {
  const { port, close } = openGpuWindow();
  try {
    const { info } = await connectPort(port, close);
    return { name: describeDevice(info), software: info.software };
  } catch (error) {
    return { missing: messageOf(error) };
  } finally {
    close();
  }
}
