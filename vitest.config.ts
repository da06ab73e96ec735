import { defineConfig } from 'vitest/config';

// Nothing here asserts on elapsed time; the timeouts only end a hang, and leave room for a busy CI machine.
const patience = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { ...patience, name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/system/**'] } },
      { test: { ...patience, name: 'system', include: ['test/system/**/*.test.ts'], fileParallelism: false } },
    ],
  },
});
