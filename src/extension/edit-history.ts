import * as vscode from 'vscode';

/** The revision that stands for the file on disk while that has not been read, as after restoring a backup. */
const NOT_READ = -1;

/** An edit, or with no members the news that the document differs from its file in a way that undo cannot mend. */
export type HistoryEvent = Omit<vscode.CustomDocumentEditEvent, 'document'> | Record<string, never>;

/**
 * Which revision of a document is in view, and which is saved.
 *
 * VS Code marks a tab as unsaved by counting: it is clean when it has as many edits as at the last save.
 * That is wrong after restoring a backup, editing and undoing, and after saving, undoing and editing anew.
 * This class keeps the same count, and speaks up whenever the count would hide unsaved bytes.
 */
export class EditHistory implements vscode.Disposable {
  revision = 0;
  private savedRevision = 0;
  private edits = 0;
  private editsAtSave = 0;
  private readonly events = new vscode.EventEmitter<HistoryEvent>();
  readonly onEvent = this.events.event;

  /** `checkout` puts a revision in view. */
  constructor(private readonly checkout: (revision: number) => Promise<void>) {}

  get isDirty(): boolean {
    return this.revision !== this.savedRevision;
  }

  /** The revision that the file is to be read into, which is where undo and redo expect its bytes. */
  get revisionOfFile(): number {
    return Math.max(0, this.savedRevision);
  }

  /** Call before a save, and call the result as its last step, since the user may edit meanwhile. */
  beginSave(): () => void {
    const { revision } = this;
    return () => {
      this.savedRevision = revision;
      this.editsAtSave = this.edits;
      // Later, because VS Code clears its mark when it hears that the save has ended.
      setTimeout(() => this.correctVsCode());
    };
  }

  noteRead(): void {
    this.revision = this.savedRevision = this.revisionOfFile;
  }

  noteReverted(): void {
    this.edits = this.editsAtSave;
  }

  /** For bytes that no file holds. */
  noteUnsaved(): void {
    this.savedRevision = NOT_READ;
  }

  record(label: string, before: number, after: number): void {
    const step = async (revision: number, change: number): Promise<void> => {
      this.edits += change;
      this.revision = revision;
      this.correctVsCode();
      await this.checkout(revision);
    };
    this.revision = after;
    this.edits++;
    this.events.fire({ label, undo: () => step(before, -1), redo: () => step(after, 1) });
    this.correctVsCode();
  }

  dispose(): void {
    this.events.dispose();
  }

  private correctVsCode(): void {
    if (this.isDirty && this.edits === this.editsAtSave) this.events.fire({});
  }
}
