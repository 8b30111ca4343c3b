import type { OpenDocument } from './open-document';

/** What a method of the worker gets beside its parameters. A method returns its result, or `Work` for it. */
export interface Call {
  readonly document: OpenDocument;
  /** Another open document, by its number. */
  other(document: number): OpenDocument;
  /** Sends a part of the result ahead. */
  report(partial: unknown): void;
}
