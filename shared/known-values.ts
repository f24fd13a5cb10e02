/** What a step knows of a value, as a phrase: `n = 0`, `p is null`, `i is at least 3`. */
export function describeValue([name, value]: readonly [name: string, value: string]): string {
  return `${name} ${/^[a-z]/.test(value) ? "is" : "="} ${value}`;
}
