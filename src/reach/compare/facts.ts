import type { Spend } from './budget.js';
import type { Formula, Quantified } from './formula.js';
import type { Choice, Slot } from './slot.js';

/** What one branch of a search has settled about the record. */
export class Facts {
  constructor(
    private readonly spend: Spend,
    /** The values that a slot may hold at all. */
    private readonly range: (slot: Slot) => Choice,
    readonly choices = new Map<Slot, Choice>(),
    readonly quantified: Quantified[] = [],
    private readonly settled = new Map<number, boolean>(),
  ) {}

  copy(): Facts {
    const { spend, range, choices, quantified, settled } = this;
    spend(choices.size + quantified.length + settled.size);
    return new Facts(spend, range, new Map(choices), [...quantified], new Map(settled));
  }

  choiceFor(slot: Slot): Choice {
    return this.choices.get(slot) ?? this.range(slot);
  }

  /** Takes the formula as true, and adds the alternatives in it to `open`. False on a contradiction. */
  assume(formula: Formula, open: (readonly Formula[])[]): boolean {
    this.spend(1);
    const known = this.settled.get(formula.id);
    if (known !== undefined) return known;
    this.settled.set(formula.id, true).set(formula.id ^ 1, false);
    if ('parts' in formula) {
      if (formula.kind === 'and') return formula.parts.every((part) => this.assume(part, open));
      open.push(formula.parts);
      return true;
    }
    if (formula.kind !== 'is') this.quantified.push(formula);
    const choice = this.choiceFor(formula.slot) & formula.choice;
    this.choices.set(formula.slot, choice);
    return choice !== 0n;
  }

  /** For a formula that was tried in vain. */
  ruleOut(formula: Formula): void {
    this.settled.set(formula.id, false);
    if (formula.kind === 'is')
      this.choices.set(formula.slot, this.choiceFor(formula.slot) & ~formula.choice);
  }

  /** `undefined` while the formula could go either way. */
  truthOf(formula: Formula): boolean | undefined {
    this.spend(1);
    const known = this.settled.get(formula.id);
    if (known !== undefined) return known;
    if ('parts' in formula) {
      const decisive = formula.kind === 'or';
      let truth: boolean | undefined = !decisive;
      for (const part of formula.parts) {
        const each = this.truthOf(part);
        if (each === decisive) return decisive;
        if (each === undefined) truth = undefined;
      }
      return truth;
    }
    const choice = this.choiceFor(formula.slot);
    const common = choice & formula.choice;
    if (common === 0n) return false;
    return (formula.kind === 'is' && common === choice) || undefined;
  }
}
