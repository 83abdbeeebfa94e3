import { ipcMain } from 'electron';
import { expect, test, vi } from 'vitest';
import { REQUESTS } from './contract';
import { serve } from './serve';

vi.mock('electron', () => ({ ipcMain: { handle: vi.fn(), on: vi.fn() } }));

const PAGE = 'slipline://app/index.html';
const contents = {};
const handler = vi.fn(() => 'answered');
serve(Object.fromEntries(Object.keys(REQUESTS).map((channel) => [channel, handler])), contents, PAGE);
const [[, request]] = ipcMain.handle.mock.calls;
const page = { sender: contents, senderFrame: { parent: null, url: PAGE } };

test('only the top frame of the app’s own page is answered', async () => {
  for (const other of [
    { ...page, sender: {} },
    { ...page, senderFrame: null },
    { ...page, senderFrame: { parent: {}, url: PAGE } },
    { ...page, senderFrame: { parent: null, url: 'slipline://gpu/page.html' } },
  ])
    expect((await request(other, 1, 'model:list')).error).toContain('did not come from');
  expect(await request(page, 1, 'model:list')).toEqual({ value: 'answered' });
});

test('every request is held to its shape before its handler sees it', async () => {
  handler.mockClear();
  for (const channel of Object.keys(REQUESTS))
    expect((await request(page, 1, channel, { unknown: 1 })).error).toContain('malformed');
  expect((await request(page, 1, 'run:rows', { id: 'run-1', name: '../a' })).error).toContain('malformed');
  expect((await request(page, 1, 'constructor')).error).toBe('There is no such request.');
  expect(handler).not.toHaveBeenCalled();
});
