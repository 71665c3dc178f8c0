import { integer, sqliteTable } from 'drizzle-orm/sqlite-core';
import { drizzleSource } from 'graphql-cancan/drizzle';
import { expect, it, onTestFinished } from 'vitest';
import { allBut, oneTable } from '../../adapters/support/one-table.js';
import { betterSqlite } from './engines.js';

const ability = allBut({ big: 9007199254740993n });

it.each([false, true])('denies a large integer (safe integers: %s)', async (isSafe) => {
  const { db, client, close } = await betterSqlite.open();
  onTestFinished(close);
  client.defaultSafeIntegers(isSafe);
  client.exec(`create table posts (id integer primary key, big integer);
    insert into posts values (1, 7), (2, 9007199254740993)`);
  const { source, list } = oneTable(db, 'posts');
  const posts = sqliteTable('posts', { id: integer().primaryKey(), big: integer() });
  const drizzle = betterSqlite.drizzle(client);
  const filter = drizzleSource(drizzle, { table: posts }).accessibleBy(ability, 'read', 'Post');

  const scoped = await source.accessibleBy(ability, 'read', 'Post', { db });
  for (const rows of [
    await db.selectFrom('posts').selectAll().where(scoped).execute(),
    await drizzle.select().from(posts).where(filter),
  ]) {
    expect(rows.map(({ id }) => Number(id))).toEqual([1]);
  }
  if (!isSafe) expect(await list(ability)).toEqual([1]);

  const [row] = await source.find([{ id: 2 }], { db });
  const check = () => ability.can('read', 'Post', row);
  if (isSafe) expect(check()).toBe(false);
  else expect(check).toThrow('may have been rounded');
});
