import { pgTable } from 'drizzle-orm/pg-core';
import { kyselySource } from 'graphql-cancan/kysely';
import { Kysely } from 'kysely';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

describe("a library's version", () => {
  async function openDrizzle(npmVersion) {
    vi.resetModules();
    vi.doMock('drizzle-orm/version', () => ({ npmVersion }));
    const { drizzleSource } = await import('graphql-cancan/drizzle');
    return drizzleSource(({ db }) => db, { table: pgTable('posts', {}) });
  }

  it.each(['0.44.0', '0.45.2', '1.0.0-rc.6', '1.2.0'])('may be Drizzle %s', async (version) => {
    expect(await openDrizzle(version)).toHaveProperty('accessibleBy');
  });

  it.each(['0.4.5', '0.43.1', '1.0.0-beta.9', '2.0.0'])(
    'may not be Drizzle %s',
    async (version) => {
      await expect(openDrizzle(version)).rejects.toThrow(`but ${version} is installed`);
    },
  );

  it('may not be a Kysely before 0.28, which had no startTransaction', () => {
    const open = () => kyselySource(({ db }) => db, { table: 'posts' });
    expect(open()).toHaveProperty('accessibleBy');
    const method = Object.getOwnPropertyDescriptor(Kysely.prototype, 'startTransaction');
    onTestFinished(() => void Object.defineProperty(Kysely.prototype, 'startTransaction', method));
    delete Kysely.prototype.startTransaction;
    expect(open).toThrow('needs Kysely 0.28 or later');
  });
});
