import { DataSource } from 'typeorm';
import { isMariadb } from '../../adapters/support/blog.js';
import { engines as allEngines } from '../../support/databases.js';

/** TypeORM has no driver for PGlite. */
export const engines = allEngines.filter(({ name }) => name !== 'PGlite');

/**
 * A data source on an empty database of its own. `prepare(db)` fills that first, through Kysely.
 * `queries` has every `{ sql, parameters }` that the data source has run.
 */
export async function openDataSource(engine, options, prepare) {
  const { db, client, url, close } = await engine.open();
  await prepare?.(db);
  const queries = [];
  const quiet = () => undefined;
  const logger = {
    logQuery: (sql, parameters) => void queries.push({ sql, parameters }),
    logQueryError: quiet,
    logQuerySlow: quiet,
    logSchemaBuild: quiet,
    logMigration: quiet,
    log: quiet,
  };
  const connection =
    engine.dialect === 'sqlite'
      ? { type: 'sqljs', database: client.export() }
      : { type: (await isMariadb(db, engine.dialect)) ? 'mariadb' : engine.dialect, url };
  const dataSource = await new DataSource({
    ...connection,
    logger,
    installExtensions: false,
    synchronize: !prepare,
    ...options,
  }).initialize();
  return { dataSource, queries, close: () => dataSource.destroy().then(close) };
}
