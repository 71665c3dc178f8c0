import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/{ability,plan,guard}/*.test.ts'],
    // These touch nearly every line and take seconds each, or measure the code itself.
    exclude: ['**/{conformance,properties,size,with-records-types}.test.ts'],
    isolate: false,
  },
});
