import { memoize } from '../../support/collections.js';
import { isObject } from '../../support/values.js';
import { Lineage } from './lineage.js';
import { marksOf, type Mark } from './marks.js';
import { declaresField, metadataOf, typesOf, type Class } from './storage.js';

/** What marks are being read for. */
export interface Target {
  readonly side: 'output' | 'input';
  /** The interfaces of the type, whose checks the guard passes on by itself. */
  readonly interfaces: readonly string[];
}

/** Works out which marks apply to a class or its member, and remembers which ever did. */
export class Checks {
  readonly lineage = new Lineage();
  readonly reached = new Set<Mark>();
  readonly marksOf = memoize((owner: Class) => marksOf(owner, this.directiveName));

  constructor(readonly directiveName: string) {}

  /** `action: null` drops what the class would inherit, and is not inherited itself. */
  onClass(owner: Class, target: Target): readonly Mark[] {
    const own = this.#own(owner, undefined).filter(() => !isAcross(owner, target));
    const inherited = this.#parents(owner, target).flatMap((parent) => {
      const marks = this.onClass(parent, target).filter((mark) => !isPublic(mark));
      return this.lineage.sourcesOf(owner).includes(parent)
        ? asViewOf(parent, marks, target)
        : marks;
    });
    return own.some(isPublic) ? own : [...own, ...inherited];
  }

  /** A member that is declared again keeps its checks, but not an exemption. */
  onMember(owner: Class, member: string, target: Target): readonly Mark[] {
    const own = this.#own(owner, member).filter(
      (mark) => isGuarding(mark) || !isAcross(owner, target),
    );
    const parents = this.#parents(owner, target);
    const inherited = together(parents.map((parent) => this.onMember(parent, member, target)));
    const isDeclared =
      declaresField(owner, member) || Object.hasOwn(owner.prototype as object, member);
    const isSame = this.lineage.sourcesOf(owner).length > 0 ? isDeclared : !isDeclared;
    if (own.some(isPublic)) return own;
    return together([own, inherited.filter((mark) => isSame || !isPublic(mark))]);
  }

  /**
   * A class's checks are as if written on each member that is not public. On a record's field, its
   * `action: null` would switch off attribute rules and an interface's checks, so it is left out.
   */
  onMemberAndClass(
    owner: Class,
    member: string,
    target: Target,
    isOfRecord = false,
  ): readonly Mark[] {
    const own = this.onMember(owner, member, target);
    const shared = this.onClass(owner, target).filter((mark) => !isOfRecord || !isPublic(mark));
    return own.some(isPublic) ? own : together([own, shared]);
  }

  #own(owner: Class, member: string | undefined): Mark[] {
    const own = this.marksOf(owner).filter(
      (mark) => mark.member === member && mark.index === undefined && !mark.flaw,
    );
    for (const mark of own) this.reached.add(mark);
    return own;
  }

  #parents(owner: Class, { interfaces }: Target): readonly Class[] {
    return this.lineage
      .parentsOf(owner)
      .filter((parent) => !interfaces.some((name) => name === metadataOf(parent).interface?.name));
  }
}

/** Marks from several places. One place's `action: null` does not undo another's check. */
export function together(groups: readonly (readonly Mark[])[]): Mark[] {
  return groups.flatMap((group) =>
    groups.some((other) => other !== group && other.some(isGuarding))
      ? group.filter((mark) => !isPublic(mark))
      : group,
  );
}

/** Part of a `Post` is still a `Post` to the rules. */
function asViewOf(source: Class, marks: Mark[], { side }: Target): Mark[] {
  const { objectType } = metadataOf(source);
  if (side === 'input' || !objectType || objectType.isAbstract) return marks;
  return marks.map((mark) =>
    isObject(mark.args)
      ? { ...mark, args: { ...mark.args, subject: mark.args.subject ?? objectType.name } }
      : mark,
  );
}

/** Whether an output's class is being read for an input, or the other way round. */
function isAcross(owner: Class, { side }: Target): boolean {
  const { objectType, interface: interfaceType, inputType, argumentType } = metadataOf(owner);
  const onSide = side === 'output' ? (objectType ?? interfaceType) : (inputType ?? argumentType);
  return !onSide && typesOf(owner).length > 0;
}

export function isPublic({ args }: Mark): boolean {
  return isObject(args) && args.action === null;
}

function isGuarding({ args }: Mark): boolean {
  return isObject(args) && typeof args.action === 'string';
}
