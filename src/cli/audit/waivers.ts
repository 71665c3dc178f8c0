import { ownRulebook } from '../../ability/ability.js';
import { isCaslAbility } from '../../ability/foreign/casl.js';
import { onlyReports } from '../../guard/request/report-only.js';
import { runtimeOf } from '../../guard/request/runtime.js';
import { allRequirements, checkInWords, type Audited } from '../../reach/audited.js';
import type { Role } from '../../reach/role.js';
import { groupBy, sortedBy, unique, uniqueBy } from '../../support/collections.js';
import { digestOfSource } from '../baseline/store-condition.js';
import type { Waiver } from '../report.js';
import { buildSites } from './build-sites.js';
import { guardedDefaults } from './guarded-defaults.js';
import { writtenChecks, type WrittenCheck } from './written-checks.js';

/** What weakens a check while its directive and the rules stay as they are. */
export function listWaivers(audited: Audited, roles: readonly Role[]): Waiver[] {
  const written = writtenChecks(audited);
  const found = [
    ...reporting(audited, written),
    ...leftToResolvers(audited),
    ...settingNothing(audited),
    ...guardedDefaults(audited).map(([{ coordinate, defaultValue }, weakens]): Waiver => ({
      name: coordinate,
      what: 'has a default that is never checked',
      how: digestOfSource(defaultValue),
      weakens,
      code: 'guarded-default',
    })),
    ...audited.fields.flatMap(({ coordinate, result }): Waiver[] => {
      if (!result?.keepsPositions) return [];
      const weakens = [coordinate, ...(result.nodes ?? result.objects).checks.keys()];
      return [{ name: coordinate, what: 'keeps the positions of denied items', weakens }];
    }),
    ...[...audited.plan.types.values()].flatMap(({ name, checks, attributeChecks }) =>
      checks
        .filter((check) => check.attribute === undefined && !attributeChecks.includes(check))
        .map((check) => ({
          name,
          what: `obeys no attribute rules for "${checkInWords(check)}"`,
          weakens: [`${name} ${checkInWords(check)}`],
        })),
    ),
    ...roles
      .filter(({ ability }) => isLenient(ability))
      .map(({ name }) => ({ name, what: 'passes over a missing property', weakens: [name] })),
  ];
  const keyOf = ({ name, what }: Waiver): string => `${name} ${what}`;
  return sortedBy(uniqueBy(found, keyOf), keyOf);
}

function reporting({ schema }: Audited, written: readonly WrittenCheck[]): Waiver[] {
  const option = runtimeOf(schema)?.options.reportOnly;
  const how = typeof option === 'function' ? digestOfSource(option) : undefined;
  return [...groupBy(written, ({ check }) => check.subject)]
    .filter(([subject]) => !!how || onlyReports(option, subject, undefined))
    .map(([name, checks]) => ({
      name,
      what: 'has checks that only report',
      how,
      weakens: unique(checks.map(({ coordinate }) => coordinate)),
      code: 'report-only',
    }));
}

function leftToResolvers({ fields }: Audited): Waiver[] {
  return fields.flatMap((field) =>
    allRequirements(field)
      .filter(({ isManual }) => isManual)
      .map(({ check }): Waiver => {
        const words = checkInWords(check);
        const places = [field.coordinate, ...(field.input?.requirements.keys() ?? [])];
        return {
          name: field.coordinate,
          what: `leaves "${words}" to its resolver`,
          weakens: places.map((place) => `${place} ${words}`),
          code: 'manual',
        };
      }),
  );
}

function settingNothing(audited: Audited): Waiver[] {
  const { fields, plan } = audited;
  const sites = fields.flatMap((field) =>
    buildSites(audited, field).map((site) => ({ field, ...site })),
  );
  const found = sites.flatMap(({ field, value, around, build }) =>
    [value ? plan.inputs.get(value.typeName) : field.input, ...around]
      .flatMap((object) => object?.parts ?? [])
      .filter(({ property }) => property === null)
      .map(({ coordinate }) => ({ coordinate, built: build.coordinate })),
  );
  return [...groupBy(found, ({ coordinate }) => coordinate)].map(([name, each]) => ({
    name,
    what: 'sets no property that rules see',
    weakens: unique(each.map(({ built }) => built)),
  }));
}

/** Otherwise a record that lacks what a rule reads is refused. */
function isLenient(ability: unknown): boolean {
  return isCaslAbility(ability) || ownRulebook(ability)?.definition.missingAttributes === 'null';
}
