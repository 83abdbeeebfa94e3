import { defineConfig } from 'vitest/config';

// Files named *.long.test.ts take minutes, and run only with `npm run test:long`.
export default defineConfig(({ mode }) => ({
  cacheDir: '.cache/vitest',
  test: {
    include: [`{engine,main,renderer}/**/*${mode === 'long' ? '.long' : ''}.test.{ts,tsx}`],
    exclude: mode === 'long' ? [] : ['**/*.long.test.ts'],
    globalSetup: ['scripts/vitest-setup.mjs'],
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: mode === 'long' ? 1_800_000 : 120_000,
    hookTimeout: 120_000,
  },
}));
