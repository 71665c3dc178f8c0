import { isObject, type Fields } from '../../support/values.js';
import type { Dialect, Row, Writer } from '../sql/writer.js';
import { dig } from './client.js';
import type { Handle } from './tables.js';

/** Text and bound values, for the two things that Prisma's own queries cannot say. */
export type Raw = readonly (string | { readonly value: unknown })[];

export interface RawClient extends Writer<Raw, Handle> {
  readonly table: (handle: Handle) => Raw;
  readonly rowAs: (handle: Handle, alias: string) => Row<Raw>;
  readonly run: (statement: Raw) => Promise<readonly Fields[]>;
}

interface Client {
  $queryRawUnsafe(text: string, ...values: unknown[]): PromiseLike<readonly Fields[]>;
}

export function rawClient(client: unknown, dialect: Dialect): RawClient {
  if (!isClient(client)) throw new TypeError('prismaSource needs a Prisma client or transaction.');
  const quote = dialect === 'mysql' ? '`' : '"';
  const id = (...names: string[]): Raw => [
    names.map((name) => quote + name.replaceAll(quote, quote + quote) + quote).join('.'),
  ];
  const rowAs: RawClient['rowAs'] = (handle, alias) => (property) =>
    id(alias, handle.storedNames.get(property) ?? property);
  const table = ({ storedName, schema = defaultSchema(client, dialect) }: Handle): Raw =>
    schema ? id(schema, storedName) : id(storedName);

  return {
    ...{ dialect, sql, join, id, table, rowAs },
    raw: (text) => [text],
    value: (value) => [{ value }],
    open: ({ handle }, alias) => ({
      row: rowAs(handle, alias),
      select(what, where) {
        const list = Object.entries(what).map(([name, item]) => sql`${item} as ${id(name)}`);
        return sql`(select ${join(list, ', ')} from ${table(handle)} ${id(alias)} where ${where})`;
      },
    }),
    async run(statement) {
      const values: unknown[] = [];
      const bind = (value: unknown): string => {
        const count = values.push(value);
        return dialect === 'postgres' ? `$${count}` : '?';
      };
      const text = statement.map((part) => (typeof part === 'string' ? part : bind(part.value)));
      return client.$queryRawUnsafe(text.join(''), ...values);
    },
  };
}

function sql(strings: TemplateStringsArray, ...parts: Raw[]): Raw {
  return strings.flatMap((text, at) => [text, ...(parts[at] ?? [])]);
}

function join(parts: readonly Raw[], separator: string): Raw {
  return parts.flatMap((part, at) => (at === 0 ? part : [separator, ...part]));
}

function isClient(client: unknown): client is Client {
  return isObject(client) && typeof client.$queryRawUnsafe === 'function';
}

/** Prisma names the schema in every statement, whatever the search path. */
function defaultSchema(client: unknown, dialect: Dialect): string | undefined {
  const adapter = dig(client, '_engineConfig', 'adapter');
  if (dialect !== 'postgres' || !adapter) return undefined;
  const schema = dig(adapter, 'options', 'schema');
  return typeof schema === 'string' ? schema : 'public';
}
