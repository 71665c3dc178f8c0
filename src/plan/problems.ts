/** A mistake found at start-up. The message says how to mend it. */
export interface Problem {
  readonly coordinate: string;
  readonly message: string;
}

export type Report = (coordinate: string, message: string) => void;

export function problemsError(heading: string, problems: readonly Problem[]): Error {
  const lines = new Set(problems.map(({ coordinate, message }) => `\n- ${coordinate}: ${message}`));
  const count = lines.size === 1 ? '1 problem' : `${lines.size} problems`;
  return new Error(`${heading} found ${count}:${[...lines].join('')}`);
}
