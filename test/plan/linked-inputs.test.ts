// Generated schemas have a filter for each table, and the filters link to each other.
import { describe, expect, it } from 'vitest';
import { planSchema } from '../../src/plan/plan-schema.js';
import { allBut, everything, forbidden, guarded, run, unguarded } from '../support/graphql.js';

function tables(count) {
  const each = Array.from(
    { length: count },
    (_, index) => `
    type T${index} @canCan(action: "read") { id: ID }
    input P${index} { title: String }
    input W${index} {
      AND: [W${index}!]
      secret: Int @canCan(action: "audit", subject: "T${index}")
      id: ID @canCan(loads: "T${index}")
      patch: P${index} @canCan(action: "update", builds: "T${index}")
      next: [W${(index + 1) % count}!]
    }
    extend type Query { t${index}(where: W${index}): Boolean }`,
  );
  return `type Query { none: Int } ${each.join('')}`;
}

describe('linked input types', () => {
  it('add to the plan in proportion to their number', () => {
    const sizeOf = (count) => {
      const { plan } = planSchema(unguarded(tables(count)));
      const seen = new Set([plan]);
      let size = 0;
      for (const value of seen) {
        const parts = value instanceof Map ? [...value.values()] : Object.values(value);
        size += parts.length;
        for (const part of parts) if (typeof part === 'object' && part) seen.add(part);
      }
      return size;
    };
    expect(sizeOf(80) / sizeOf(40)).toBeLessThan(2.1);
  });

  it('are checked, loaded and built at any depth', async () => {
    const names = Array.from({ length: 40 }, (_, index) => `T${index}`);
    const loaders = Object.fromEntries(
      names.map((name) => [name, () => [{ id: 1, title: 'Old' }]]),
    );
    const schema = guarded(tables(40), { Query: { t0: () => true } }, { loaders });
    const deep = (leaf) => `{ t0(where: ${'{ next: '.repeat(39)}{ ${leaf} }${' }'.repeat(39)}) }`;
    for (const [leaf, ability, what] of [
      ['secret: 1', allBut('audit', 'T39'), 'audit T39.secret'],
      ['id: 1, patch: { title: "New" }', allBut('update', 'T39', { title: 'New' }), 'update T39'],
    ]) {
      expect(await run(schema, everything, deep(leaf))).toEqual({ data: { t0: true } });
      expect(await run(schema, ability, deep(leaf))).toEqual({
        data: { t0: null },
        errors: [forbidden(what, 't0')],
      });
    }
  });
});
