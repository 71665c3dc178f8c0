// Which checks apply, read from the model anew for every value. Each verdict is
// `{ allowed, rule, features }`; a `code` means that its denial is always an error.
import { namedType, possibleTypes } from './generate-schema.js';

const isPublic = (marks) => marks.some((mark) => mark.action === null);
const tagged = (marks, ...features) =>
  marks.filter((mark) => mark.action).map((mark) => ({ ...mark, features }));
const withInherited = (own, feature, inherited, inheritedFeature) => [
  ...tagged(own, feature),
  ...(isPublic(own) ? [] : tagged(inherited, inheritedFeature)),
];
const attributeOf = (mark, fallback) => ('attribute' in mark ? mark.attribute : fallback);
const verdict = (answer, features, code) => ({ ...answer, features, code });
const selectsOnlyNodes = (selections) =>
  selections.every(({ name, selections: inside }) =>
    name === 'edges' ? inside.every((part) => part.name === 'node') : name === 'nodes',
  );

export function referenceChecks(model, data, ability) {
  const isNamed = (type) => model.members.Named.includes(type);

  // On any other type a field may write, so checking its results would come too late.
  const reachedByQueries = new Set(['Query']);
  for (const type of reachedByQueries) {
    const { fields } = model.objects[type] ?? model.roots[type];
    for (const link of fields.filter(({ shape }) => shape !== 'leaf')) {
      for (const returned of possibleTypes(model, link.type)) reachedByQueries.add(returned);
    }
  }

  function typeMarks(type) {
    const own = model.objects[type].marks;
    const marks = withInherited(own, 'type', isNamed(type) ? model.named.marks : [], 'interface');
    if (marks.length > 0 || isPublic(own)) return marks;
    return tagged([{ action: model.defaultAction }], 'defaultAction');
  }

  const onRecord = (mark, record, attribute, code) =>
    verdict(
      ability.can(
        mark.action,
        model.subjects[record.__typename] ?? record.__typename,
        record,
        attribute,
      ),
      mark.features,
      code,
    );

  /** An object, returned as `declaredType` by a field that passes `filters` down to its results. */
  function objectVerdicts(record, declaredType, filters = []) {
    const union = declaredType === 'Found' ? tagged(model.found.marks, 'union') : [];
    return [...typeMarks(record.__typename), ...union, ...filters].map((mark) =>
      onRecord(
        mark.attribute ? { ...mark, features: [...mark.features, 'object as attribute'] } : mark,
        record,
        mark.attribute,
      ),
    );
  }

  /** Every guarded input that the request uses, and every key that it loads, at any depth. */
  function walkInput(definitions, values, inheritedMarks, found, depth = 0, within = false) {
    for (const { name, type, marks, fallback } of definitions) {
      const value = name in values ? values[name] : fallback;
      const items = [value ?? []].flat();
      const inFilter = within || namedType(type) === 'Filter';
      const feature = depth === 0 ? 'argument' : 'input field';
      for (const mark of marks.filter((each) => each.loads)) {
        found.loads.push(...items.map((key) => ({ ...mark, key, features: [`${feature} loads`] })));
      }
      if (value === undefined || value === fallback) continue;

      const own = marks.filter((mark) => !mark.loads && !mark.builds);
      for (const mark of withInherited(own, feature, inheritedMarks, 'input type')) {
        const features = [
          ...mark.features,
          ...(depth > 1 ? ['nested input'] : []),
          ...(value ? [] : ['null or false input']),
        ];
        found.marks.push({ ...mark, features, inFilter, attribute: attributeOf(mark, name) });
      }
      const input = model.inputs[namedType(type)];
      for (const item of items.filter((each) => each !== null)) {
        if (input) walkInput(input.fields, item, input.marks, found, depth + 1, inFilter);
        if (namedType(type) === 'Level') {
          found.marks.push(
            ...tagged(model.levels.find((level) => level.name === item).marks, 'enum value').map(
              (mark) => ({ ...mark, inFilter }),
            ),
          );
        }
      }
    }
    return found;
  }

  function fieldMarks(type, field) {
    if (type in model.roots) {
      return withInherited(field.marks, `${type} field`, model.roots[type].marks, 'root type');
    }
    const inherited = field.name === 'name' && isNamed(type) ? model.named.fieldMarks : [];
    const marks = withInherited(field.marks, 'field', inherited, 'interface field').map((mark) =>
      mark.subject ? mark : { ...mark, attribute: attributeOf(mark, field.name) },
    );
    if (isPublic(field.marks)) return marks;

    const renamed = field.marks.find((mark) => mark.attribute)?.attribute;
    const attributeRules = typeMarks(type)
      .filter((mark) => !('attribute' in mark))
      .map(({ action }) => ({
        action,
        attribute: renamed ?? field.name,
        features: [renamed ? 'renamed attribute' : 'attribute rule'],
      }));
    return [...attributeRules, ...marks];
  }

  function build(field, args, old) {
    const argument = field.args.find(({ marks }) => marks.some((mark) => mark.builds));
    if (!argument) return { built: [], verdicts: [] };
    const [{ action, builds }] = argument.marks;
    const defaults = model.inputs[namedType(argument.type)].fields
      .filter(({ fallback }) => fallback !== undefined)
      .map(({ name, fallback }) => [name, fallback]);
    const input = { ...Object.fromEntries(defaults), ...args[argument.name] };
    const record = { __typename: builds, ...old[0], ...input };
    const check = (each, attribute, feature) =>
      onRecord(
        { action, features: [`builds ${action}: ${feature}`] },
        each,
        attribute,
        'FORBIDDEN',
      );
    const verdicts = [...old, record].flatMap((each) => {
      const whole = check(each, undefined, each === record ? 'new record' : 'old record');
      return whole.allowed
        ? [whole, ...Object.keys(input).map((key) => check(each, key, 'key'))]
        : [whole];
    });
    return { built: [record], verdicts };
  }

  /** All that must pass before the resolver runs, and what is left to check on its results. */
  function fieldVerdicts(type, field, parent, args, selections) {
    const used = walkInput(field.args, args, [], { marks: [], loads: [] });
    const verdicts = [];
    const filters = [];
    const late = [];
    let hidesDenial = false;

    const loaded = [];
    for (const load of used.loads) {
      const record = Object.values(data.records)
        .flat()
        .find(({ __typename, id }) => model.subjects[__typename] === load.loads && id === load.key);
      verdicts.push(verdict({ allowed: record !== undefined }, ['loaded key exists'], 'NOT_FOUND'));
      if (!record) continue;
      loaded.push(record);
      const readable = objectVerdicts(record);
      verdicts.push(...readable.map((each) => verdict(each, ['loaded type'], 'NOT_FOUND')));
      if (load.action && readable.every(({ allowed }) => allowed)) {
        verdicts.push(onRecord(load, record, undefined, 'FORBIDDEN'));
      }
    }
    const { built, verdicts: buildVerdicts } = build(field, args, loaded);
    verdicts.push(...buildVerdicts);

    const returns = (subject) =>
      reachedByQueries.has(type) &&
      possibleTypes(model, field.type).every((each) => model.subjects[each] === subject);

    const settleSubject = (mark, code) => {
      const { action, subject, attribute } = mark;
      const as = (step) => [...mark.features, `subject: ${step}`];
      const some = ability.canSome(action, subject, attribute);
      if (!some.allowed || mark.manual) {
        verdicts.push(verdict(some, as(mark.manual ? 'manual' : 'no record at all'), code));
        return;
      }
      const records = [...loaded, ...built].filter(
        (each) => model.subjects[each.__typename] === subject,
      );
      const returnsSubject = returns(subject);
      for (const record of records) {
        verdicts.push(onRecord({ action, features: as('loaded') }, record, attribute, 'FORBIDDEN'));
      }
      if (returnsSubject) filters.push({ action, attribute, features: ['subject: returned'] });
      const all = verdict(
        ability.canAll(action, subject, attribute),
        as('every record'),
        'FORBIDDEN',
      );
      const isInput = 'inFilter' in mark;
      const isAboutRecords =
        !mark.inFilter && !(isInput && returnsSubject && field.shape !== 'one');
      if (records.length > 0 && isAboutRecords) return;
      if (!returnsSubject) verdicts.push(all);
      else if (isInput) {
        // What was worked out from the rows that are dropped would give them away.
        const given = (value) => value !== undefined && value !== null;
        const hasKey = field.args.some(
          ({ name, fallback }) => name === 'key' && given(name in args ? args.key : fallback),
        );

        if (field.marks.some((each) => each.scope === false) || field.shape === 'nested')
          verdicts.push(all);
        else if (field.shape === 'one' && !hasKey) verdicts.push(all);
        else if (field.shape === 'one') hidesDenial ||= !all.allowed;
        else if (
          field.shape === 'connection' &&
          (given(args.first) || !selectsOnlyNodes(selections))
        )
          late.push(all);
      }
    };

    const self =
      type in model.roots
        ? { __typename: `${type}.${field.name}`, tier: args.tier ?? null }
        : parent;
    for (const mark of fieldMarks(type, field)) {
      const code = type === 'Mutation' ? 'FORBIDDEN' : undefined;
      if (mark.subject) settleSubject(mark, code);
      else verdicts.push(onRecord(mark, self, mark.attribute, code));
    }
    for (const mark of used.marks) {
      if (mark.subject) settleSubject(mark, 'FORBIDDEN');
      else if (used.loads.length === 0)
        verdicts.push(onRecord(mark, self, mark.attribute, 'FORBIDDEN'));
      else if (mark.inFilter && returns(used.loads[0].loads))
        settleSubject({ ...mark, subject: used.loads[0].loads }, 'FORBIDDEN');
      else {
        const onLoaded = { ...mark, features: [...mark.features, 'input on the loaded record'] };
        verdicts.push(
          ...loaded.map((record) => onRecord(onLoaded, record, mark.attribute, 'FORBIDDEN')),
        );
      }
    }
    return { verdicts, late, hidesDenial, filters, loaded, built };
  }

  return { objectVerdicts, fieldVerdicts };
}
