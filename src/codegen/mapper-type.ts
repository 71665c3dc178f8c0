/**
 * The type that a mapper such as `./records.js#Post` names. It is imported in place, so that no
 * name can clash with what another plugin writes to the same file.
 */
export function mapperType(mapper: string): string {
  // `\#` is the `#` that begins a subpath import, not the one that ends the path.
  const [path = '', ...names] = mapper.split(/(?<!\\)#/);
  if (names.length === 0) return mapper;
  const name = names.join('.').replace(/\s+as\s+[\w$]+/, '');
  return `import(${JSON.stringify(path.replace('\\#', '#'))}).${name}`;
}
