/** Sorted, so that reordering the schema changes nothing. */
export function printUnion(names: Iterable<string>): string {
  const literals = [...new Set(names)].sort().map((name) => JSON.stringify(name));
  return literals.join(' | ') || 'never';
}

export function printBlock(members: readonly (readonly [name: string, type: string])[]): string {
  const lines = members.map(([name, type]) => {
    const key = /^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name);
    return `  ${key}: ${type.replaceAll('\n', '\n  ')};\n`;
  });
  return lines.length > 0 ? `{\n${lines.join('')}}` : 'object';
}
