import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import {
  type ByteMap,
  type ByteShare,
  type Destination,
  formatPercent,
} from '../../src/core/analysis/overview/report';
import type { Role } from '../../src/core/decode/trace';
import { formatSize, plural } from '../../src/core/wording';

/** A thinner share has no room in the bar, and is found in the table. */
const MIN_DRAWN_SHARE = 0.004;
const MAX_LEGEND_ENTRIES = 8;
const FIRST_REGIONS = 12;

const PART_ROLES: readonly Role[] = ['payload', 'low', 'high', 'exception'];
const KIND_ROLES: Record<ByteShare['kind'], Role> = {
  part: 'payload',
  lists: 'payload',
  bookkeeping: 'header',
  unclaimed: 'unread',
};

interface ByteMapProps {
  readonly map: ByteMap;
  readonly onGo: (destination: Destination) => void;
}

function classOf({ kind, place }: ByteShare): string {
  return `swatch role-${place === undefined ? KIND_ROLES[kind] : PART_ROLES[place % PART_ROLES.length]}`;
}

function describeShare({ name, bytes, largest }: ByteShare, whole: number): string {
  const leadsTo = 'list' in largest ? 'the largest list' : 'the bits';
  return `${name}: ${formatSize(bytes)}, ${formatPercent(bytes, whole)}. Show ${leadsTo}.`;
}

/** Each part, and what else the regions hold, to scale. The legend names those whose piece is too thin for it. */
export function ByteBar({ map, hasCaption, onGo }: ByteMapProps & { hasCaption: boolean }): JSX.Element {
  const { bytes, isDecompressed } = map;
  const drawn = map.shares.filter((share) => share.bytes >= bytes * MIN_DRAWN_SHARE);
  const others = bytes - drawn.reduce((sum, share) => sum + share.bytes, 0);
  const caption = isDecompressed ? 'Decompressed' : 'On disk';
  return (
    <div class="byte-map" role="group" aria-label={`${caption}: where the bytes go`}>
      {hasCaption && (
        <h2>
          {caption} <span class="muted">{formatSize(bytes)}</span>
        </h2>
      )}
      <div class="byte-bar">
        {drawn.map((share) => (
          <button
            key={share.place ?? share.name}
            class={classOf(share)}
            style={{ flexGrow: share.bytes / bytes }}
            title={describeShare(share, bytes)}
            aria-label={describeShare(share, bytes)}
            onClick={() => onGo(share.largest)}
          >
            <span>
              <span>{share.name}</span> <span>{formatSize(share.bytes)}</span>
            </span>
          </button>
        ))}
        {others > 0 && (
          <span
            class="swatch role-absent"
            style={{ flexGrow: others / bytes }}
            title={`${map.shares.length - drawn.length} smaller: ${formatSize(others)}`}
          />
        )}
      </div>
      <div class="byte-legend" aria-hidden="true">
        {drawn.slice(0, MAX_LEGEND_ENTRIES).map((share) => (
          <span key={share.place ?? share.name} onClick={() => onGo(share.largest)}>
            <span class={classOf(share)} /> {share.name}{' '}
            <span class="muted">{formatPercent(share.bytes, bytes)}</span>
          </span>
        ))}
      </div>
    </div>
  );
}

export function RegionTable({ map: { regions, bytes, isDecompressed }, onGo }: ByteMapProps): JSX.Element {
  const limit = useSignal(FIRST_REGIONS);
  return (
    <div>
      <h2>{isDecompressed ? 'Decompressed bytes by region' : 'Bytes by region'}</h2>
      <table class="regions">
        <tbody>
          {regions.slice(0, limit.value).map(({ name, paths, shares, bytes: own }) => (
            <tr
              key={name}
              title={
                paths.length > 0
                  ? `${name}, in ${paths.slice(0, 6).join(', ')}${paths.length > 6 ? ', …' : ''}`
                  : name
              }
              onClick={() =>
                onGo(shares.reduce((most, share) => (share.bytes > most.bytes ? share : most)).largest)
              }
            >
              <th scope="row">
                <button class="plain">{name}</button>
              </th>
              <td>{formatSize(own)}</td>
              <td class="muted">{formatPercent(own, bytes)}</td>
              <td>
                <span class="shares" style={{ width: `${(100 * own) / regions[0].bytes}%` }}>
                  {shares.map((share) => (
                    <span
                      key={share.place ?? share.name}
                      class={classOf(share)}
                      style={{ flexGrow: share.bytes / own }}
                      title={describeShare(share, own)}
                      onClick={(event) => {
                        event.stopPropagation();
                        onGo(share.largest);
                      }}
                    />
                  ))}
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {regions.length > limit.value && (
        <button class="link" onClick={() => (limit.value *= 4)}>
          {plural(regions.length - limit.value, 'smaller region')}
        </button>
      )}
    </div>
  );
}
