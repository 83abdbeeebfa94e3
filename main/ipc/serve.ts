/** Takes requests from the window, and refuses those from anywhere else or in any other shape. */
import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent, type WebContents } from 'electron';
import { REQUESTS, type Channel, type Reply, type Request } from './contract';
import { outcomeOf, WIRE } from './wire';

export type Handlers = {
  [C in Channel]: (request: Request<C>, signal: AbortSignal) => Reply<C> | Promise<Reply<C>>;
};

export function serve(handlers: Handlers, contents: WebContents, page: string): void {
  const pending = new Map<unknown, AbortController>();
  const trusted = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === contents && senderFrame?.parent === null && senderFrame.url === page;

  ipcMain.handle(WIRE.request, (event, ticket: unknown, channel: unknown, payload: unknown) =>
    outcomeOf(async () => {
      if (!trusted(event)) throw new Error('The request did not come from the app’s window.');
      if (typeof ticket !== 'number' || typeof channel !== 'string' || !Object.hasOwn(REQUESTS, channel))
        throw new Error('There is no such request.');
      const request = REQUESTS[channel as Channel].safeParse(payload);
      if (!request.success)
        throw new Error(`The request ${channel} is malformed: ${request.error.issues[0].message}`);
      const controller = new AbortController();
      pending.set(ticket, controller);
      try {
        return await handlers[channel as Channel](request.data as never, controller.signal);
      } finally {
        pending.delete(ticket);
      }
    }),
  );
  ipcMain.on(WIRE.cancel, (event, ticket: unknown) => {
    if (trusted(event)) pending.get(ticket)?.abort();
  });
}
