import { signal } from '@preact/signals';
import type { Spot } from '../rows/spot';
import { type Entry, type Folds, NO_FOLDS, type Table, isOpen, tablesOf } from '../rows/tables';

/** Which tables of a stream are open, and which of their entries show their bits. */
export class Folding {
  readonly folds = signal<Folds>(NO_FOLDS);

  reset(isHeader: boolean): void {
    this.folds.value = { ...NO_FOLDS, isHeader };
  }

  choose(key: string, opens: boolean): void {
    const folds = this.folds.peek();
    if (folds.chosen.get(key) !== opens)
      this.folds.value = { ...folds, chosen: new Map(folds.chosen).set(key, opens) };
  }

  /** Folds or unfolds the table of a spot. Returns its entries, or nothing for a spot in no table. */
  toggleTable(spot: Spot): Entry[] | undefined {
    const table = this.find(spot)?.table;
    if (table) this.choose(table.key, !isOpen(table, spot.window, this.folds.peek()));
    return table?.entries;
  }

  /** Shows the bits of a spot in a table. With `toggles`, bits that show already are put away. */
  showBits(spot: Spot, toggles = false): void {
    const found = this.find(spot);
    if (!found) return;
    const folds = this.folds.peek();
    const shows = isOpen(found.table, spot.window, folds) && folds.chosen.get(found.entry.key) === true;
    this.choose(found.table.key, true);
    this.choose(found.entry.key, !(toggles && shows));
  }

  private find({ window, field }: Spot): { table: Table; entry: Entry } | undefined {
    for (const table of tablesOf(window, this.folds.peek())) {
      const entry = table.entries.find(({ fields }) => fields.includes(field));
      if (entry) return { table, entry };
    }
    return undefined;
  }
}
