/** The script of the hidden GPU window. */
import { answer } from '../../engine/compute/gpu/device';

window.addEventListener(
  'message',
  ({ ports: [port] }) => (port.onmessage = async ({ data }) => port.postMessage(await answer(data))),
  { once: true },
);
