/** Reads UTF-8 or UTF-16, with or without a byte-order mark. It refuses to guess at anything else. */
export function decode(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  const flaw = isValid(bytes, encoding) ? text.indexOf('\0') : text.indexOf('\uFFFD');
  if (flaw < 0) return text;
  const line = text.slice(0, flaw).split(/\r\n?|\n/).length;
  throw new Error(`${file}:${line}: This is neither UTF-8 nor UTF-16. Save the file as UTF-8.`);
}

/** SDL begins with an ASCII character, so without a mark its zero byte gives UTF-16 away. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function isValid(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
