import type { JSX } from 'preact';
import { byAlgorithm } from '../../src/core/analysis/compare/report';
import { nearestIds } from '../../src/core/layout/nearest';
import { type SpecParts, joinSpec, splitSpec } from '../../src/core/layout/spec-text';
import type { CodecDescription } from '../../src/document/describe';

/** The id and the options of a spec, which may begin with an alias. */
export function resolveSpec(spec: string, codecs: readonly CodecDescription[]): SpecParts {
  const { id: typed, given } = splitSpec(spec.replace(/\s/g, '').toLowerCase());
  const alias = codecs.flatMap(({ aliases }) => aliases).find(({ name }) => name === typed);
  const { id, given: implied } = splitSpec(alias?.spec ?? typed);
  return { id, given: new Map([...implied, ...given]) };
}

interface CodecFieldsProps {
  readonly id: string;
  readonly codecs: readonly CodecDescription[];
  /** Takes an id, or a spec with options. */
  readonly onChoose: (spec: string) => void;
}

/** Chooses an algorithm and then one of its layouts, or any layout by typing. */
export function CodecFields({ id, codecs, onChoose }: CodecFieldsProps): JSX.Element {
  const algorithms = byAlgorithm(codecs);
  const dialects = algorithms.find((group) => group.some((codec) => codec.id === id)) ?? [];
  const families = [...new Set(algorithms.map(([{ family }]) => family))];
  return (
    <>
      <label class="wide" title={dialects.at(0)?.summary}>
        codec
        <select value={dialects.at(0)?.id} onChange={(event) => onChoose(event.currentTarget.value)}>
          {families.map((family) => (
            <optgroup key={family} label={family}>
              {algorithms
                .filter(([first]) => first.family === family)
                .map(([first]) => (
                  <option key={first.id} value={first.id}>
                    {first.algorithm}
                  </option>
                ))}
            </optgroup>
          ))}
        </select>
      </label>
      <label class="wide" title={dialects.find((codec) => codec.id === id)?.summary}>
        dialect
        <select
          value={id}
          disabled={dialects.length < 2}
          onChange={(event) => onChoose(event.currentTarget.value)}
        >
          {dialects.map((codec) => (
            <option key={codec.id} value={codec.id} title={codec.title}>
              {codec.id}
            </option>
          ))}
        </select>
      </label>
      <SearchField codecs={codecs} onChoose={onChoose} />
    </>
  );
}

function SearchField({ codecs, onChoose }: Omit<CodecFieldsProps, 'id'>): JSX.Element {
  const names = codecs.flatMap(({ id, title, aliases }) => [
    [id, title] as const,
    ...aliases.map(({ name, spec }) => [name, spec] as const),
  ]);

  function commit({ currentTarget: input }: JSX.TargetedEvent<HTMLInputElement>): void {
    if (input.value.trim() === '') return;
    const { id, given } = resolveSpec(input.value, codecs);
    if (codecs.some((codec) => codec.id === id)) {
      input.value = '';
      onChoose(joinSpec(id, given));
      return;
    }
    const nearest = nearestIds(id, names);
    input.setCustomValidity(
      `No layout has this name.${nearest.length > 0 ? ` Nearest: ${nearest.join(', ')}.` : ''}`,
    );
    input.reportValidity();
  }

  return (
    <>
      <label class="wide">
        find by name
        <input
          type="text"
          list="layout-names"
          placeholder="an id or a spec"
          onInput={(event) => event.currentTarget.setCustomValidity('')}
          onChange={commit}
        />
      </label>
      <datalist id="layout-names">
        {names.map(([name, title]) => (
          <option key={name} value={name} label={title} />
        ))}
      </datalist>
    </>
  );
}
