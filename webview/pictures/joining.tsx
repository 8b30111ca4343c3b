import type { JSX } from 'preact';
import type { JoinedArray, Joining } from '../../src/core/decode/picture';

/** Each array with the value's entry marked, and its piece set where it belongs, as in a written sum. */
export function JoiningPicture({ picture: { arrays, result } }: { picture: Joining }): JSX.Element {
  const piece = (array: JoinedArray): JSX.Element => (
    <span key={array.name} class={`bits role-${array.role}`}>
      {array.piece}
    </span>
  );
  return (
    <table class="joining">
      <tbody>
        {arrays.map((array) => (
          <tr key={array.name}>
            <th scope="row">{array.name}</th>
            <td class="before">{array.before.join(' ')}</td>
            <td class="own">
              <span class={`bits role-${array.role}`}>{array.own}</span>
            </td>
            <td class="after">{array.after.join(' ')}</td>
            <td class="remark">{array.remark} →</td>
            <td class="piece">
              <span style={{ marginRight: `${array.shift}ch` }}>{piece(array)}</span>
            </td>
          </tr>
        ))}
        <tr class="sum">
          <th scope="row" colSpan={5}>
            joined
          </th>
          <td class="piece">{arrays.toSorted((left, right) => right.shift - left.shift).map(piece)}</td>
          <td class="result">{result}</td>
        </tr>
      </tbody>
    </table>
  );
}
