import { execFileSync } from 'node:child_process';
import { PrismaPg } from '@prisma/adapter-pg';
import { prismaSource, scopable } from '../dist/esm/adapters/prisma/index.js';

execFileSync('node_modules/.bin/prisma', ['generate', '--schema', 'schema.prisma'], {
  cwd: import.meta.dirname,
  stdio: 'pipe',
  // Generating needs no schema engine. Naming any file keeps Prisma from downloading one.
  env: { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath },
});
const { PrismaClient } = await import('@prisma/client');

/** A source, and a query for every post, on the pool that the other contenders use. */
export function openPrisma(pool) {
  const prisma = new PrismaClient({ adapter: new PrismaPg(pool) });
  const args = { orderBy: { id: 'asc' } };
  return {
    post: prisma.post,
    source: prismaSource(prisma, { model: 'Post' }),
    select: () => ({ args, limit: (take) => ({ args: { ...args, take } }) }),
    handOver: (query) => scopable(prisma.post, query.args),
  };
}
