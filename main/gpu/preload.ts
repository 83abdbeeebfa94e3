/** Hands the GPU page its port, which is all that it can reach. */
import { ipcRenderer } from 'electron';
import { WIRE } from '../ipc/wire';

ipcRenderer.once(WIRE.gpuPort, ({ ports }) => window.postMessage(WIRE.gpuPort, '*', ports));
