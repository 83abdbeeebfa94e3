/** Native dialogs. Each gives `undefined`, or nothing, when cancelled. */
import { dialog, type FileFilter, type OpenDialogOptions } from 'electron';
import fs from 'node:fs';
import path from 'node:path';
import { mainWindow } from './window';

const ANY: FileFilter = { name: 'All files', extensions: ['*'] };

export async function chooseFiles(
  title: string,
  extensions: string[],
  properties: OpenDialogOptions['properties'] = ['openFile'],
): Promise<string[]> {
  // Linux matches extensions by case, and microscopes write them in either.
  const filter = {
    name: title,
    extensions: extensions.flatMap((extension) => [extension, extension.toUpperCase()]),
  };
  const filters = extensions.length > 0 ? [filter, ANY] : [];
  return (await dialog.showOpenDialog(mainWindow(), { title, filters, properties })).filePaths;
}

export async function chooseTarget(
  title: string,
  suggestion: string,
  extension: string,
): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(mainWindow(), {
    title,
    defaultPath: `${suggestion}.${extension}`,
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  if (canceled || !filePath) return undefined;
  if (path.extname(filePath).toLowerCase() === `.${extension}`) return filePath;
  // The dialog has not asked about replacing the file with the extension added.
  const file = `${filePath}.${extension}`;
  const taken = fs.existsSync(file);
  return !taken || (await ask(`Replace ${path.basename(file)}?`, 'A file of that name exists.', ['Replace']))
    ? file
    : undefined;
}

export async function ask<Answer extends string>(
  message: string,
  detail: string,
  answers: Answer[],
): Promise<Answer | undefined> {
  const buttons = [...answers, 'Cancel'];
  const { response } = await dialog.showMessageBox(mainWindow(), {
    type: 'question',
    message,
    detail,
    buttons,
    cancelId: answers.length,
    noLink: true,
  });
  return answers[response];
}

/** A name that every system takes for a file. */
export function fileName(name: string): string {
  return name.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-|-$/g, '') || 'slipline';
}
