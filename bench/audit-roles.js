import { readFileSync } from 'node:fs';
import { defineAbility } from './library.js';

const RULES = 200;

/** Four roles with rules on the types that have most fields. `edit` changes every rule. */
export function rolesFor(schemaFile, subjects, edit) {
  const types = [...readFileSync(schemaFile, 'utf8').matchAll(/^type (\w+) [^]*?^}/gm)]
    .map(([body, name]) => ({ name, fields: body.match(/(?<=^ {2})\w+(?=[:(])/gm) ?? [] }))
    .filter(({ name }) => name !== 'Query' && name !== 'Mutation')
    .sort((left, right) => right.fields.length - left.fields.length)
    .slice(0, subjects);

  const role = (offset) =>
    defineAbility(({ can, cannot }) => {
      for (let index = 0; index < RULES; index++) {
        const { name, fields } = types[Math.floor((index * subjects) / RULES)];
        const conditions = conditionsFor(index + offset);
        const written = edit === 'all respelt' ? respelt(conditions) : conditions;
        const attributes = index % 8 === 3 ? [fields[index % fields.length]] : [];
        if (index % 4 === 3) cannot('read', name, ...attributes, written);
        else
          can('read', name, edit === 'all widened' ? { $or: [written, { id: index }] } : written);
      }
    });
  return { guest: role(0), member: role(1), maintainer: role(2), owner: role(3) };
}

function conditionsFor(number) {
  return [
    { ownerId: number, isArchived: false },
    { state: ['OPEN', `STATE_${number}`], size: { $lt: number * 10 } },
    { teams: { id: number, role: { $ne: 'GUEST' } } },
    { createdAt: { $gte: new Date(Date.UTC(2020, 0, number)) }, orgId: `org${number}` },
    { path: { $startsWith: `docs/${number}/` }, readers: { $has: number } },
  ][number % 5];
}

function respelt(conditions) {
  const denied = Object.entries(conditions).map(([key, value]) => ({ $not: { [key]: value } }));
  return { $not: { $or: denied.reverse() } };
}
