/** A small seeded source of choices: the same seed gives the same case on every machine. */
export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  const between = (low, high) => low + Math.floor(next() * (high - low + 1));
  const chance = (probability) => next() < probability;
  const pick = (items) => items[between(0, items.length - 1)];
  return {
    between,
    chance,
    pick,
    times: (low, high, make) => Array.from({ length: between(low, high) }, (_, i) => make(i)),
    /** A subset that is never empty. */
    some: (items, probability = 0.5) => {
      const kept = items.filter(() => chance(probability));
      return kept.length > 0 ? kept : [pick(items)];
    },
  };
}
