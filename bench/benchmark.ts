/** A benchmark measures speed or memory, as ratios within one run wherever it can. */

export interface Figure {
  label: string;
  value: number;
  unit?: string;
  /** The target, if there is one. */
  atLeast?: number;
  atMost?: number;
  note?: string;
}

export interface Benchmark {
  /** What `npm run bench -- ID` takes. */
  id: string;
  title: string;
  /** Takes minutes or gigabytes, so it runs only when named or under `--all`. */
  long?: boolean;
  /** `folder` is empty, and is removed afterwards. */
  run(folder: string): AsyncGenerator<Figure>;
}
