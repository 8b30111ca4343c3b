// A spec as text, for forms and file names. This checks nothing and imports no codec; `parseLayout` does both.

export interface SpecParts {
  readonly id: string;
  readonly given: Map<string, string>;
}

export function splitSpec(spec: string): SpecParts {
  const [id, written = ''] = spec.split(':');
  const pairs = written.split(',').filter(Boolean);
  return { id: id.trim(), given: new Map(pairs.map((pair) => pair.split('=') as [string, string])) };
}

export function joinSpec(id: string, given: Iterable<readonly [string, string]>): string {
  const pairs = [...given].map((pair) => pair.join('='));
  return pairs.length === 0 ? id : `${id}:${pairs.join(',')}`;
}
