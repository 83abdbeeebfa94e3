import path from 'node:path';

const folder = process.env.SLIPLINE_TEST_DATA;

/** Tests that read other programs' files skip themselves when this is false. */
export const hasTestData = Boolean(folder);

export function testData(...parts: string[]): string {
  return path.resolve(folder ?? '', ...parts);
}
