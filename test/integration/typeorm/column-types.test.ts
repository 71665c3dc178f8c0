import { typeormSource } from 'graphql-cancan/typeorm';
import { EntitySchema } from 'typeorm';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { abilityFrom } from '../../adapters/support/abilities.js';
import { expectAgreement, ids } from '../../adapters/support/invariant.js';
import { engines, openDataSource } from './open.js';

const TIMES = [3, 6, 9, 12, 15, 18].map((hour) => new Date(Date.UTC(2024, 0, 2, hour)));
const DAYS = ['2024-01-01', '2024-01-02', '2024-07-02'];
const compared = (values) => values.flatMap((value) => [value, { $lt: value }, { $gte: value }]);

describe.each(engines)('TypeORM columns on $name', (engine) => {
  const { dialect } = engine;
  let close;
  afterEach(async () => {
    vi.unstubAllEnvs();
    await close?.();
    close = undefined;
  });

  /** A table whose column `x` holds each value, and null. */
  async function open(column, values, options) {
    const columns = { id: { type: Number, primary: true }, x: { nullable: true, ...column } };
    const entity = new EntitySchema({ name: 'Thing', columns });
    const database = await openDataSource(engine, { entities: [entity], ...options });
    ({ close } = database);
    const { dataSource } = database;
    const things = dataSource.getRepository(entity);
    await things.insert([...values, null].map((x, id) => ({ id, x })));
    const source = typeormSource(dataSource, { entity });
    const select = async (ability) =>
      things
        .createQueryBuilder('thing')
        .where(source.accessibleBy(ability, 'read', 'Post'))
        .getMany();
    const agrees = async (comparisons, how = { mayRefuse: false }) => {
      const records = await things.find();
      for (const x of [null, ...comparisons]) await expectAgreement(records, select, { x }, how);
    };
    return { dataSource, source, agrees };
  }

  describe.each(['America/New_York', 'Asia/Tokyo'])('in %s', (zone) => {
    const settings = dialect === 'mysql' ? [{}, { timezone: 'Z' }, { dateStrings: true }] : [{}];

    it.each(settings)('compares times as TypeORM reads them, with %o', async (options) => {
      vi.stubEnv('TZ', zone);
      expect(TIMES[0].getTimezoneOffset()).not.toBe(0);
      const { agrees } = await open({ type: Date }, TIMES, options);
      await agrees(compared(TIMES), { mayRefuse: 'dateStrings' in options });
    });

    it.each(settings)(
      'compares days, or refuses ones that it misreads, with %o',
      async (options) => {
        vi.stubEnv('TZ', zone);
        const { agrees } = await open({ type: 'date' }, DAYS, options);
        await agrees(compared(DAYS), { mayRefuse: 'timezone' in options });
      },
    );

    it.runIf(dialect === 'sqlite')("reads each of SQLite's forms of a time", async () => {
      vi.stubEnv('TZ', zone);
      const { dataSource, agrees } = await open({ type: Date }, []);
      const forms = ['2024-01-02 09:00:00', '2024-01-02T12:00', '2024-01-02T11:00:00+02:00'];
      for (const [at, x] of [...forms, '2024-01-02', 'soon', 1704186000].entries()) {
        await dataSource.query('insert into thing values (?, ?)', [at + 1, x]);
      }
      await agrees(compared(TIMES));
    });
  });

  it('compares an enum of numbers as numbers', async () => {
    const { source, agrees } = await open({ type: 'simple-enum', enum: [0, 10, 2] }, [0, 10, 2]);
    await agrees([...compared([0, 1, 2, 10]), '2', [0, 2]]);
    expect([2, 1].map((x) => source.asStored({ x }).x)).toEqual([2, undefined]);
  });

  it('compares text exactly under a collation that ignores letter case', async () => {
    const column = { postgres: {}, mysql: {}, sqlite: { collation: 'nocase' } }[dialect];
    const { agrees } = await open({ type: String, ...column }, ['a/b', 'A/b', 'a_', ':id', '?']);
    await agrees(['a/b', ':id', '?', { $startsWith: 'a/' }, { $startsWith: 'a_' }]);
  });

  it.runIf(dialect === 'mysql')('finds nothing for text that the charset lacks', async () => {
    const { source, agrees } = await open({ type: String, charset: 'latin1' }, ['a', '?']);
    await agrees(['😀', ['a', '😀']]);
    expect(await source.find([{ x: '😀' }], {})).toEqual([]);
  });

  it.runIf(dialect === 'postgres').each([
    [{ type: 'int' }, [1, 2, 3]],
    [{ type: String }, ['a', 'A', 'b,c']],
    [{ type: 'enum', enum: ['a', 'b', 'c'] }, ['a', 'b', 'c']],
  ])('asks what an array of %o has', async (column, [first, second, third]) => {
    const lists = [[], [first], [first, second], [third]];
    const { agrees } = await open({ ...column, array: true }, lists);
    await agrees([{ $has: first }, { $has: [second, third] }, { $has: [] }]);
  });

  it.each([
    ['simple-json', [{ a: 1 }, 'a']],
    ['simple-array', [['a'], ['a', 'b'], []]],
    ['time', ['09:00:00']],
  ])('does not take a %s column for its text', async (type, values) => {
    const { agrees } = await open({ type }, values);
    await agrees(['a', '"a"', '09:00', { $has: 'a' }, { $startsWith: 'a' }], { mayRefuse: true });
  });

  it('denies by a large integer, even where the driver rounds it', async () => {
    const { dataSource, source } = await open({ type: 'bigint' }, ['7', '9007199254740993']);
    const ability = abilityFrom([
      { effect: 'can', conditions: {} },
      { effect: 'cannot', conditions: { x: 9007199254740993n } },
    ]);
    const query = source.query(dataSource.createQueryBuilder('Thing', 'thing'));
    expect(ids(await query.where(ability.accessibleBy('read', 'Post')).rows())).toEqual([0, 2]);
  });
});
