/** What the app remembers between sessions. */
import { app, nativeTheme } from 'electron';
import fs from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { writeJson } from '../engine/project/atomic';
import { REQUESTS } from './ipc/contract';
import type { Preferences } from './ipc/data';
import { notify } from './window';

const MAX_RECENT = 10;
const schema = z.object({
  theme: REQUESTS['app:theme'],
  backend: REQUESTS['app:backend'].default('auto'),
  recent: z.array(z.string()),
});

export const userPath = (name: string): string => path.join(app.getPath('userData'), name);

export let preferences: Preferences = { theme: 'system', backend: 'auto', recent: [] };

export function loadPreferences(): void {
  try {
    preferences = schema.parse(JSON.parse(fs.readFileSync(userPath('settings.json'), 'utf8')));
  } catch {
    // A first start, or a damaged file: the defaults stand.
  }
  nativeTheme.themeSource = preferences.theme;
}

export function setPreferences(change: Partial<Preferences>): void {
  preferences = { ...preferences, ...change };
  nativeTheme.themeSource = preferences.theme;
  notify({ type: 'preferences', preferences });
  try {
    writeJson(userPath('settings.json'), preferences);
  } catch (error) {
    // Not worth failing the save or the opening that caused it.
    console.warn('The settings were not stored:', error);
  }
}

export function rememberProject(file: string): void {
  setPreferences({
    recent: [file, ...preferences.recent.filter((other) => other !== file)].slice(0, MAX_RECENT),
  });
}
