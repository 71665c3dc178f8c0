export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function time(work, repeats) {
  const start = performance.now();
  for (let index = 0; index < repeats; index++) {
    const result = work();
    if (result instanceof Promise) await result;
  }
  return (performance.now() - start) / repeats;
}

/**
 * Times the contenders in turn, round after round, so that a slow moment hits them alike. Gives for
 * each its median milliseconds per call, and the median of its per-round ratios: `ratio` to the
 * first, and `to(name)` to any other.
 */
export async function interleave(contenders, { rounds = 61, roundMs = 30, warmUpMs = 600 } = {}) {
  const entries = Object.entries(contenders).map(([name, work]) => ({ name, work, times: [] }));
  for (const entry of entries) {
    let ms = await time(entry.work, 1);
    for (const end = performance.now() + warmUpMs; performance.now() < end;) {
      ms = await time(entry.work, Math.ceil(Math.min(1e5, 10 / ms)));
    }
    entry.repeats = Math.ceil(roundMs / ms);
  }
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const entry = entries[(round + turn) % entries.length];
      entry.times.push(await time(entry.work, entry.repeats));
    }
  }
  return Object.fromEntries(
    entries.map(({ name, times }) => {
      const to = (other) => {
        const base = entries.find((entry) => entry.name === other).times;
        return median(times.map((ms, round) => ms / base[round]));
      };
      return [name, { ms: median(times), ratio: to(entries[0].name), to }];
    }),
  );
}

export function printTable(title, rows) {
  const columns = Object.keys(rows[0]);
  const cell = (value) => (typeof value === 'number' ? value.toFixed(2) : value);
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(`\n${title}\n`);
  console.log(line(columns));
  console.log(line(columns.map(() => '---')));
  for (const row of rows) console.log(line(columns.map((column) => cell(row[column]))));
}
