import { possibleTypes } from './generate-schema.js';
import { referenceAbility } from './reference-ability.js';
import { referenceChecks } from './reference-checks.js';

/** A null in a non-null position, on its way up to the nearest nullable one. */
const BUBBLE = Symbol('bubble');

/**
 * What the request must give: its `data`, the resolver `calls`, and for each denied path the error
 * codes that fit (`undefined` is a silent null). `note(feature, allowed)` hears what decided.
 */
export function expectedOutcome({ model, data, rules, query }, note) {
  const checks = referenceChecks(model, data, referenceAbility(rules));
  const denials = new Map();
  const calls = [];
  let bubbled = false;

  function failuresOf(verdicts, ...context) {
    const failures = verdicts.filter(({ allowed }) => !allowed);
    const featuresOf = ({ features, rule }) => [
      ...features,
      ...context,
      ...(rule?.tiers ? [rule.form] : []),
    ];
    // A feature counts as denying only where nothing else would have denied in its place.
    for (const feature of verdicts.flatMap(featuresOf)) {
      if (failures.every((failure) => featuresOf(failure).includes(feature))) {
        note(feature, failures.length === 0);
      }
    }
    return failures;
  }

  function deny(failures, required, path) {
    denials.set(
      path.join('.'),
      failures.map(({ code }) => code ?? (required ? 'FORBIDDEN' : undefined)),
    );
    return BUBBLE;
  }

  function position(value, required) {
    if (value !== BUBBLE) return value;
    bubbled ||= required;
    return required ? BUBBLE : null;
  }
  const whole = (value) => (Object.values(value).includes(BUBBLE) ? BUBBLE : value);
  const each = (selections, answer) =>
    whole(Object.fromEntries(selections.map((selection) => [selection.key, answer(selection)])));

  function selectFrom(type, parent, selections, path) {
    const applying = selections.filter(({ on }) => !on || possibleTypes(model, on).includes(type));
    return each(applying, (selection) => {
      if (selection.name === '__typename') return type;
      const { fields } = model.objects[type] ?? model.roots[type];
      const field = fields.find(({ name }) => name === selection.name);
      return position(
        resolve(type, field, parent, selection, [...path, selection.key]),
        field.required,
      );
    });
  }

  function resolve(type, field, parent, { args, selections }, path) {
    const { verdicts, late, hidesDenial, filters, loaded, built } = checks.fieldVerdicts(
      type,
      field,
      parent,
      args,
      selections,
    );
    const failures = failuresOf(verdicts, ...(field.required ? ['non-null field'] : []));
    if (failures.length > 0) return deny(failures, field.required, path);
    calls.push({ path: path.join('.'), loaded, builtTier: built[0]?.tier });
    const afterwards = failuresOf(late);
    if (afterwards.length > 0) return deny(afterwards, field.required, path);

    const value = parent[field.name];
    const scoped = !field.marks.some((mark) => mark.scope === false);
    const context = [
      scoped ? field.shape : `${field.shape} with scope: false`,
      ...(field.type in model.members ? ['abstract type'] : []),
    ];
    const judge = (record) =>
      failuresOf(checks.objectVerdicts(record, field.type, filters), ...context);
    const isKept = (record) => !scoped || record === null || judge(record).length === 0;

    const object = (record, inside, at, required = false) => {
      if (record === null) return null;
      const denied = judge(record);
      if (denied.length > 0) return position(deny(denied, required, at), required);
      return position(selectFrom(record.__typename, record, inside, at), required);
    };
    const list = (records, inside, at) =>
      whole(
        records
          .filter(isKept)
          .map((record, i) => object(record, inside, [...at, i], field.requiredItems)),
      );
    const page = (edges, totalCount) =>
      each(selections, ({ key, name, selections: inside }) => {
        if (name === 'totalCount') return totalCount;
        if (name === 'nodes')
          return list(
            edges.map(({ node }) => node),
            inside,
            [...path, key],
          );
        return edges.map(({ cursor, node }, i) =>
          each(inside, (part) =>
            part.name === 'cursor'
              ? cursor
              : object(node, part.selections, [...path, key, i, part.key]),
          ),
        );
      });

    switch (field.shape) {
      case 'leaf':
        return value;
      case 'one':
        if (hidesDenial && value !== null && judge(value).length > 0)
          return deny([{ code: field.required ? 'NON_NULL' : undefined }], false, path);
        return object(value, selections, path, field.required);
      case 'list':
        return list(value, selections, path);
      case 'nested':
        return value.map(
          (inner, i) => inner && position(list(inner, selections, [...path, i]), false),
        );
      case 'connection': {
        const edges = value.edges.map(({ cursor }, i) => ({ cursor, node: value.nodes[i] }));
        return page(
          edges.filter(({ node }) => isKept(node)),
          value.totalCount,
        );
      }
      case 'paged': {
        const edges = value.filter(isKept).map((node) => ({ node }));
        return page(edges.slice(0, args.first ?? edges.length), edges.length);
      }
    }
  }

  const result = position(selectFrom(query.root, data.root, query.selections, []), false);
  return { data: result, denials, calls, bubbled };
}
