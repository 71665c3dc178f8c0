export function lowerCamel(name: string): string {
  return name.replace(/^[A-Z]+(?=[A-Z][a-z]|$)|^[A-Z]/, (start) => start.toLowerCase());
}

export function plural(name: string): string {
  return name.endsWith('s') ? name : `${name}s`;
}

/** `post` for `postId`, `postID`, `post_id` and their plurals. */
export function stemOfKey(name: string): string | undefined {
  return /^(.+?)(?:Id|ID|_id)s?$/.exec(name)?.[1];
}

/** Whether the names follow the convention for a relation and its key: `tags` and `tagIds`. */
export function isKeyFor(relation: string, key: string): boolean {
  const stem = stemOfKey(key);
  if (stem === undefined) return false;
  // `userId` beside `users` is one particular user, such as the owner.
  const plurals = key.endsWith('s') ? [`${stem}s`, `${stem}es`, stem.replace(/y$/, 'ies')] : [];
  return [stem, ...plurals].includes(relation);
}

/** One spelling for `order_by`, `orderBy` and `ORDER_BY`. */
export function flatName(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}
