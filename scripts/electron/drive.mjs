// Drives the real app through Playwright, for the tests and the screenshots.
import { _electron as electron } from '@playwright/test';
import { root } from '../shell.mjs';
import { electronRuntime } from './runtime.mjs';

/** Native dialogs are out of Playwright's reach, so these stand in and give the answers queued by `answer`. */
function scriptDialogs({ dialog }) {
  const script = (globalThis.dialogScript = { answers: [], asked: [] });
  const next = (options) => {
    script.asked.push(options.message ?? options.title);
    return script.answers.shift();
  };
  dialog.showOpenDialog = async (_, options) => ({ filePaths: [next(options) ?? []].flat() });
  dialog.showSaveDialog = async (_, options) => ({ filePath: next(options) });
  dialog.showMessageBox = async (_, options) => {
    const button = options.buttons.indexOf(next(options));
    return { response: button < 0 ? options.cancelId : button };
  };
}

/** `profile` is the folder for the app's settings and working files. `files` go on its command line. */
export async function launch(profile, { width = 1280, height = 720, files = [] } = {}) {
  const { executable, args } = await electronRuntime({ quiet: true });
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const app = await electron.launch({
    executablePath: process.env.SLIPLINE_APP ?? executable,
    args: [...args, `--user-data-dir=${profile}`, ...(process.env.SLIPLINE_APP ? [] : [root]), ...files],
    env,
    timeout: 120_000,
  });
  const exited = new Promise((resolve) => app.process().once('exit', resolve));
  const page = await app.firstWindow({ timeout: 120_000 });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack));
  // Playwright cannot reach Electron's module by itself in a test build on Node 18.
  const main = await app.evaluateHandle((found) =>
    found.app ? found : process.mainModule.require('electron'),
  );
  await main.evaluate(scriptDialogs);
  await main.evaluate(
    ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(...size),
    [width, height],
  );
  await page.getByRole('navigation').waitFor({ timeout: 120_000 });

  const driver = {
    app,
    /** A handle on Electron's module in the main process. */
    main,
    page,
    /** Uncaught exceptions of the page. */
    errors,
    /** Queues a path, or a button's label, for each of the next dialogs. */
    answer: (...answers) =>
      main.evaluate((_, queued) => void globalThis.dialogScript.answers.push(...queued), answers),
    asked: () => main.evaluate(() => globalThis.dialogScript.asked),
    menu: (id) =>
      main.evaluate(({ Menu }, item) => Menu.getApplicationMenu().getMenuItemById(item).click(), id),
    button: (name, within = page) => within.getByRole('button', { name, exact: true }),
    tab: (name) => page.getByRole('tab', { name }).click(),
    async choose(label, option, within = page) {
      await within.getByRole('combobox', { name: label, exact: true }).click();
      await page.getByRole('option', { name: option }).first().click();
    },
    /** A real drag and drop. With `moving`, the file is let go just as the backdrop comes under the pointer. */
    async drop(file, { moving = false } = {}) {
      const session = await page.context().newCDPSession(page);
      const data = { items: [], files: [file], dragOperationsMask: 1 };
      for (const type of moving ? ['dragEnter', 'drop'] : ['dragEnter', 'dragOver', 'drop'])
        await session.send('Input.dispatchDragEvent', { type, x: 600, y: 400, data });
      await session.detach();
    },
    closeWindow: () =>
      main.evaluate(({ BrowserWindow }) => void setImmediate(() => BrowserWindow.getAllWindows()[0].close())),
    /** Closes the window as a user would, giving `answers` to what the app then asks. */
    async quit(...answers) {
      await driver.answer(...answers);
      await driver.closeWindow();
      await exited;
    },
    /** Ends the app at once, if it is still there. */
    async dispose() {
      await main.evaluate((electron) => electron.app.exit()).catch(() => undefined);
      await exited;
    },
  };
  return driver;
}
