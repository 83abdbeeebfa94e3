import { defineConfig } from '@playwright/test';

// The limits are generous because a loaded machine is slow, not wrong. No test waits for a fixed time.
export default defineConfig({
  testDir: 'e2e',
  workers: 1,
  timeout: 400_000,
  expect: { timeout: 90_000 },
  reporter: 'list',
});
