import { typeormSource } from 'graphql-cancan/typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Book, openLibrary, Shelf } from './library.js';
import { engines } from './open.js';

const source = typeormSource((manager) => manager, { entity: Book });
const lock = (manager, id) => source.find([{ id }], manager, { lock: true });

it('can take part in a transaction when it is given a function', () => {
  expect(source.cannotTransact).toBeUndefined();
});

describe.each(engines)('TypeORM locks on $name', (engine) => {
  const onServer = it.runIf(engine.dialect !== 'sqlite');
  let dataSource, close;
  beforeAll(async () => {
    ({ dataSource, close } = await openLibrary(engine));
  });
  afterAll(() => close());

  const isFree = (entity, where) =>
    dataSource.transaction(async (manager) => {
      const query = manager.createQueryBuilder(entity, 'row').where(where);
      const rows = await query.setLock('pessimistic_write').setOnLocked('skip_locked').getMany();
      return rows.length === 1;
    });

  it("reads the transaction's own writes, with eager relations", async () => {
    await dataSource.transaction(async (manager) => {
      await manager.update(Book, 2, { title: 'new' });
      expect(await lock(manager, 2)).toMatchObject([{ title: 'new', shelf: { isLocked: true } }]);
    });
  });

  onServer('holds the rows that it finds, and no others, until the end', async () => {
    await dataSource.transaction(async (manager) => {
      await lock(manager, 1);
      expect([await isFree(Book, { id: 1 }), await isFree(Book, { id: 2 })]).toEqual([false, true]);
      expect(await isFree(Shelf, { room: 1, place: 2 })).toBe(true);
    });
    expect(await isFree(Book, { id: 1 })).toBe(true);
  });

  onServer('gives the latest row and its relation, after an earlier read', async () => {
    await dataSource.transaction(async (manager) => {
      await manager.findOneBy(Book, { id: 4 });
      await dataSource.manager.update(Book, 4, { shelf: { room: 1, place: 2 } });
      expect(await lock(manager, 4)).toMatchObject([{ shelfPlace: 2, shelf: { place: 2 } }]);
    });
  });

  onServer('refuses to lock outside a transaction', async () => {
    await expect(lock(dataSource, 1)).rejects.toThrow('An open transaction is required');
  });
});
