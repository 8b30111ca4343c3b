import type { StreamModel } from '../model/stream-model';
import { type Spot, rangeOf, spotOfValue } from '../rows/spot';
import { PIECE_OF_ELEMENT } from './marks';

const EDGE_SCROLL_MS = 30;
/** There, Ctrl+click opens the context menu, though it arrives as the main button. */
const IS_MAC = navigator.userAgent.includes('Macintosh');

/** What lies under the pointer: a bit, or a decoded value, which stands for its bits. */
interface Hit {
  readonly spot: Spot;
  readonly element: Element;
}

/** Turns the pointer over the rows into hover, pin and selection. */
export class RowPointer {
  private pressed: Hit | undefined = undefined;
  private hasDragged = false;
  private edgeTimer: number | undefined = undefined;

  constructor(
    private readonly model: StreamModel,
    private readonly onPin: () => void,
  ) {}

  readonly down = (event: PointerEvent): void => {
    const hit = this.hitAt(event.clientX, event.clientY);
    if (!hit) return;
    const { model } = this;
    // A right click keeps the selection that its menu will act on.
    const isPlain = event.button === 0 && !(event.ctrlKey && IS_MAC);
    if (isPlain && !event.shiftKey) model.selection.value = undefined;
    model.focus(hit.spot, 'nearest', event.shiftKey);
    if (!isPlain) return;
    this.pressed = hit;
    this.hasDragged = event.shiftKey;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
  };

  readonly move = (event: PointerEvent): void => {
    const { clientX, clientY } = event;
    if (!this.pressed) {
      this.hover(this.hitAt(clientX, clientY));
      return;
    }
    const box = (event.currentTarget as Element).getBoundingClientRect();
    const inside = Math.max(box.top + 12, Math.min(box.bottom - 24, clientY));
    const beyond = clientY < box.top ? clientY - box.top : Math.max(0, clientY - box.bottom);
    this.dragOver(clientX, beyond === 0 ? clientY : inside);
    clearInterval(this.edgeTimer);
    if (beyond === 0) return;
    this.edgeTimer = window.setInterval(() => {
      this.model.viewport.scrollBy(beyond);
      this.dragOver(clientX, inside);
    }, EDGE_SCROLL_MS);
  };

  readonly up = (): void => {
    clearInterval(this.edgeTimer);
    if (this.pressed && !this.hasDragged) {
      const { spot, element } = this.pressed;
      if (PIECE_OF_ELEMENT.get(element)?.isText) this.model.viewport.folding.showBits(spot, true);
      this.onPin();
    }
    this.pressed = undefined;
  };

  readonly leave = (): void => this.hover(undefined);

  private dragOver(x: number, y: number): void {
    const hit = this.hitAt(x, y);
    if (!hit || (!this.hasDragged && hit.element === this.pressed?.element)) return;
    this.hasDragged = true;
    this.hover(undefined);
    this.model.extendSelection(rangeOf(hit.spot));
  }

  private hover(hit: Hit | undefined): void {
    const current = this.model.hovered.peek();
    if (
      current?.field === hit?.spot.field &&
      current?.bit === hit?.spot.bit &&
      current?.index === hit?.spot.index
    )
      return;
    this.model.hovered.value = hit?.spot;
  }

  private hitAt(x: number, y: number): Hit | undefined {
    const element = document.elementFromPoint(x, y)?.closest<HTMLElement>('.field, .value');
    if (!element) return undefined;
    const piece = PIECE_OF_ELEMENT.get(element);
    if (!piece) {
      const spot = spotOfValue(this.model.viewport.windows.peek(), Number(element.dataset.index));
      return spot && { spot, element };
    }
    const inPiece = Math.floor(
      (x - element.getBoundingClientRect().left) / this.model.viewport.metrics.peek().cell,
    );
    const { window, unit, field } = piece;
    return {
      spot: { window, unit, field, bit: piece.from + Math.max(0, Math.min(piece.bits.length - 1, inPiece)) },
      element,
    };
  }
}
