import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { formatNumber } from '../engine/format';
import type { Benchmark } from './benchmark';

interface Times {
  starts: number[];
  live: number;
  headless: number;
  longestPause: number;
}

export const app: Benchmark = {
  id: 'app',
  title: 'The real app: its start, and what the live view costs',
  long: true,
  async *run(folder) {
    const script = (name: string): string => path.join(__dirname, '../scripts', name);
    execFileSync(process.execPath, [script('build.mjs'), 'app']);
    const printed = execFileSync(process.execPath, [script('time-app.mjs'), folder], { encoding: 'utf8' });
    const { starts, live, headless, longestPause } = JSON.parse(printed) as Times;
    const note = `the middle of ${starts.join(', ')}`;
    yield {
      label: 'Start to a usable gallery',
      value: [...starts].sort((a, b) => a - b)[1],
      unit: 's',
      atMost: 2,
      note,
    };
    yield {
      label: 'Slowing by the live view, 64³ on one thread',
      value: 100 * (live / headless - 1),
      unit: '%',
      atMost: 5,
      note: `${formatNumber(live, 3)} s against ${formatNumber(headless, 3)} s`,
    };
    yield { label: 'Longest pause of the page, 128³ on two threads', value: longestPause, unit: 's' };
  },
};
