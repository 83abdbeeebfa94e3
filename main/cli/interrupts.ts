import { EXIT, note } from './output';

const SIGNALS = ['SIGINT', 'SIGTERM'];

/** The first interrupt calls `stop`, so that the work ends at a checkpoint; a second ends the process at once. */
export function untilInterrupted<T>(work: Promise<T>, stop: () => void): Promise<T> {
  let firstAt: number | undefined;
  const interrupt = (): void => {
    // A wrapper such as npx passes on a Ctrl+C that this process has also had from the terminal.
    if (firstAt !== undefined && performance.now() - firstAt > 500) process.exit(EXIT.failure);
    if (firstAt === undefined) note('Stopping.');
    firstAt ??= performance.now();
    stop();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  return work.finally(() => SIGNALS.forEach((signal) => process.off(signal, interrupt)));
}
