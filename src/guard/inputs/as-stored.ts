import type { Source } from '../../source/source.js';
import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import type { Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { namesHidden } from '../request/view.js';
import { badInput } from '../verdicts/denial.js';

/** The values as a write would leave them. One whose stored form is unsure is bad input. */
export function asStored(
  { context, field, info }: Call,
  source: Source,
  values: Fields,
): MaybePromise<Fields> {
  return andThen(source.asStored(values, context), (stored) => {
    const unfit = Object.keys(values).find((name) => stored[name] === undefined);
    if (unfit === undefined) return stored;
    const what = namesHidden(info, [unfit]) ? 'value' : `"${unfit}"`;
    throw badInput(
      `${field.plan.coordinate} cannot store this ${what} as it is. Check its form, length and precision.`,
    );
  });
}
