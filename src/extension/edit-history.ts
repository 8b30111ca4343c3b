import * as vscode from 'vscode';

/** The revision that stands for the file on disk while that has not been read, as after restoring a backup. */
const NOT_READ = -1;

type UndoableEdit = Omit<vscode.CustomDocumentEditEvent, 'document'>;

/**
 * Which revision of a document is in view, and which is saved.
 *
 * VS Code marks a tab as unsaved by counting: it is clean when it has as many edits as at the last save.
 * That is wrong after restoring a backup, editing and undoing, and after saving, undoing and editing anew.
 * This class keeps the same count, and speaks up whenever the count would hide unsaved bytes.
 */
export class EditHistory implements vscode.Disposable {
  private revision = 0;
  private savedRevision = 0;
  private edits = 0;
  private editsAtSave = 0;
  /** The revisions that come from what the file now holds. Undo and redo can reach others, from before a reload. */
  private upToDate = new Set([0]);
  private readonly events = new vscode.EventEmitter<UndoableEdit | undefined>();
  /** Fires with an edit that can be undone, or without one to have the tab marked as unsaved. */
  readonly onEvent = this.events.event;

  /** `checkout` puts a revision in view. */
  constructor(private readonly checkout: (revision: number) => Promise<void>) {}

  get isDirty(): boolean {
    return this.revision !== this.savedRevision;
  }

  /** Whether the bytes in view come from a version of the file that another program has since replaced. */
  get isOutdated(): boolean {
    return !this.upToDate.has(this.revision);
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
      this.upToDate.add(revision);
      // Later, because VS Code clears its mark when it hears that the save has ended.
      setTimeout(() => this.markTabIfNeeded());
    };
  }

  noteRead(hasChanged: boolean): void {
    this.revision = this.savedRevision = this.revisionOfFile;
    if (hasChanged) this.upToDate = new Set([this.revision]);
  }

  /** VS Code shows a reverted tab as clean at once, even if the file then cannot be read. */
  async revert(readFile: () => Promise<void>): Promise<void> {
    this.edits = this.editsAtSave;
    try {
      await readFile();
    } catch (error) {
      if (this.savedRevision === NOT_READ) this.markTabIfNeeded();
      else await this.checkout((this.revision = this.savedRevision));
      throw error;
    }
  }

  /** For bytes that no file holds. */
  noteUnsaved(): void {
    this.savedRevision = NOT_READ;
  }

  record(label: string, before: number, after: number): void {
    const step = async (revision: number, change: number): Promise<void> => {
      this.edits += change;
      this.revision = revision;
      this.markTabIfNeeded();
      await this.checkout(revision);
    };
    if (this.upToDate.has(before)) this.upToDate.add(after);
    this.revision = after;
    this.edits++;
    this.events.fire({ label, undo: () => step(before, -1), redo: () => step(after, 1) });
    this.markTabIfNeeded();
  }

  dispose(): void {
    this.events.dispose();
  }

  private markTabIfNeeded(): void {
    if (this.isDirty && this.edits === this.editsAtSave) this.events.fire(undefined);
  }
}
