/** ` Did you mean "x"?` for the nearest of `known`, or nothing if none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const [nearest] = [...known]
    .map((candidate) => ({
      candidate,
      distance: editDistance(name.toLowerCase(), candidate.toLowerCase()),
    }))
    .filter(({ distance }) => distance <= Math.min(2, name.length / 3))
    .sort((left, right) => left.distance - right.distance);
  return nearest ? ` Did you mean "${nearest.candidate}"?` : '';
}

function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 0; row < from.length; row++) {
    let left = row + 1;
    const cells = above.slice(1).map((up, column) => {
      const diagonal = (above[column] ?? 0) + (from[row] === to[column] ? 0 : 1);
      return (left = Math.min(up + 1, left + 1, diagonal));
    });
    above = [row + 1, ...cells];
  }
  return above[to.length] ?? 0;
}
