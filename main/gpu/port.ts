import type { MessagePortMain } from 'electron';
import type { Gpu } from '../../engine/compute/gpu/program';
import { connect } from '../../engine/compute/gpu/remote';

/** The device behind a GPU window's port. */
export function connectPort(port: MessagePortMain, close: () => void): Promise<Gpu> {
  return connect({
    send: (request) => port.postMessage(request),
    listen(listener) {
      port.on('message', ({ data }) => listener(data));
      port.on('close', () => listener({ error: "the device's process ended" }));
      port.start();
    },
    close,
  });
}
